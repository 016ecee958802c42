(** Rationals can be computed with, and reals cannot. These lemmas carry a computation over to the reals. *)

From Coq Require Export Qreals.
From EME Require Export Sums.

Definition qnat (n : nat) : Q := inject_Z (Z.of_nat n).
Definition qmin (x y : Q) : Q := if Qle_bool x y then x else y.
Definition qmax (x y : Q) : Q := if Qle_bool x y then y else x.
Definition qless (x y : Q) : bool := negb (Qle_bool y x).
Definition qtotal (w : nat → Q) (A : set) : Q := foldr (λ u x, w u + x)%Q 0%Q (elements A).

Lemma real_le x y : Qle_bool x y ↔ Q2R x <= Q2R y.
Proof. rewrite Is_true_true, Qle_bool_iff. split; [apply Qle_Rle|apply Rle_Qle]. Qed.

Lemma real_less x y : qless x y ↔ Q2R x < Q2R y.
Proof. unfold qless. rewrite negb_True, real_le. lra. Qed.

Lemma real_eq x y : Qeq_bool x y ↔ Q2R x = Q2R y.
Proof. rewrite Is_true_true, Qeq_bool_iff. split; [apply Qeq_eqR|apply eqR_Qeq]. Qed.

Lemma real_integer z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma real_fraction z d : Q2R (z # d) = IZR z / IZR (Zpos d).
Proof. done. Qed.

Lemma real_0 : Q2R 0 = 0.
Proof. apply real_integer. Qed.

Lemma real_1 : Q2R 1 = 1.
Proof. apply real_integer. Qed.

Lemma real_nat n : Q2R (qnat n) = n.
Proof. unfold qnat. by rewrite real_integer, INR_IZR_INZ. Qed.

Lemma real_div x y : Q2R (x / y) = Q2R x / Q2R y.
Proof.
  destruct (Qeq_dec y 0) as [Zero|]; [|by apply Q2R_div]. unfold Qdiv, Rdiv.
  rewrite Q2R_mult, (Qeq_eqR (/ y) 0), (Qeq_eqR _ _ Zero), real_0, Rinv_0; [done|by rewrite Zero].
Qed.

Lemma real_reduced x : Q2R (Qred x) = Q2R x.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma real_min x y : Q2R (qmin x y) = Rmin (Q2R x) (Q2R y).
Proof. unfold qmin, Rmin. pose proof (real_le x y). destruct (Qle_bool x y), Rle_dec; simpl in *; tauto. Qed.

Lemma real_max x y : Q2R (qmax x y) = Rmax (Q2R x) (Q2R y).
Proof. unfold qmax, Rmax. pose proof (real_le x y). destruct (Qle_bool x y), Rle_dec; simpl in *; tauto. Qed.

Lemma real_total w A : Q2R (qtotal w A) = total (λ u, Q2R (w u)) A.
Proof. unfold qtotal, total. induction (elements A) as [|u l IH]; simpl; [apply real_0|by rewrite Q2R_plus, IH]. Qed.

Global Hint Rewrite Q2R_plus Q2R_minus Q2R_mult Q2R_opp real_div real_reduced real_min real_max real_total
  real_nat real_0 real_1 real_integer : real.
