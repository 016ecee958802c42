(** Diminishing gains, and what follows from them for sets. *)

From EME Require Export Sums.

Lemma gain_inside f u A : u ∈ A → gain f u A = 0.
Proof. intros. unfold gain. replace ({[u]} ∪ A) with A by sets. lra. Qed.

Definition loss (f : set → R) (A : set) (u : nat) : R := f A - f (A ∖ {[u]}).

Lemma loss_as_gain f A u : u ∈ A → loss f A u = gain f u (A ∖ {[u]}).
Proof. intros. unfold loss, gain. do 2 f_equal. sets. Qed.

Section Submodular.
  Context {f : set → R} (Hf : submodular f).

  Lemma uncross A B U I : U = A ∪ B → I = A ∩ B → f U + f I <= f A + f B.
  Proof. intros -> ->. apply Hf. Qed.

  Lemma submodular_above E : submodular (λ T, f (E ∪ T)).
  Proof. intros A B. apply uncross; sets. Qed.

  Lemma gain_falls u A B : A ⊆ B → u ∉ B → gain f u B <= gain f u A.
  Proof.
    intros. unfold gain. enough (f ({[u]} ∪ B) + f A <= f ({[u]} ∪ A) + f B) by lra. apply uncross; sets.
  Qed.

  Lemma gain_stays_below m u A B : A ⊆ B → 0 <= m → gain f u A <= m → gain f u B <= m.
  Proof.
    intros AB ? ?. destruct (decide (u ∈ B)) as [|Hu]; [by rewrite gain_inside|].
    pose proof (gain_falls u A B AB Hu). lra.
  Qed.

  Lemma gains_bound A Q : f (Q ∪ A) - f A <= total (λ u, gain f u A) Q.
  Proof.
    induction Q as [|u Q Hu IH] using set_ind_L; [rewrite total_empty, union_empty_l_L; lra|].
    rewrite total_add, <- union_assoc_L by done. destruct (decide (u ∈ A)).
    - rewrite gain_inside by done. replace ({[u]} ∪ (Q ∪ A)) with (Q ∪ A) by sets. lra.
    - assert (H : gain f u (Q ∪ A) <= gain f u A) by (apply gain_falls; sets). unfold gain at 1 in H. lra.
  Qed.

  Lemma losses_bound A Q : Q ⊆ A → total (loss f A) Q <= f A - f (A ∖ Q).
  Proof.
    induction Q as [|u Q Hu IH] using set_ind_L; intros H; [rewrite total_empty, difference_empty_L; lra|].
    rewrite total_add by done. specialize (IH ltac:(sets)). unfold loss at 1.
    enough (f A + f (A ∖ ({[u]} ∪ Q)) <= f (A ∖ {[u]}) + f (A ∖ Q)) by lra. apply uncross; sets.
  Qed.

  (** Disjoint sets can spoil Q only once between them. *)
  Fixpoint pairwise_disjoint (Ts : list set) : Prop :=
    match Ts with [] => True | T :: Ts => T ## ⋃ Ts ∧ pairwise_disjoint Ts end.

  Lemma spoiled_once Q Ts : pairwise_disjoint Ts →
    (length Ts - 1) * f Q + f (Q ∪ ⋃ Ts) <= sum (λ T, f (Q ∪ T)) Ts.
  Proof.
    induction Ts as [|T Ts IH]; [simpl; rewrite union_empty_r_L; lra|].
    intros [HT H%IH]. cbn [length]. rewrite S_INR. simpl.
    enough (f (Q ∪ (T ∪ ⋃ Ts)) + f Q <= f (Q ∪ T) + f (Q ∪ ⋃ Ts)) by lra. apply uncross; sets.
  Qed.
End Submodular.
