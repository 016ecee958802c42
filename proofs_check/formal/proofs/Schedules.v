(** One computation shows that a given schedule reaches a given ratio. *)

From EME Require Export Enclosure KnapsackTheorem.

Lemma matroid_schedule_reaches ratio ℓ N s η :
  (let steps := Z.of_nat N in let ends := aided_interval steps (Z.of_nat s) η (a_interval steps ℓ ℓ)
    (b_interval steps ℓ ℓ) in
   (1 <=? ℓ) && (1 <=? N) && (s <=? N) && Qle_bool 0 η && Qle_bool ratio ends.1) = true →
  ∀ f ground independent r answer O, nonnegative f → submodular f → matroid ground independent r → (1 ≤ r)%nat →
    matroid_run f ground independent r ℓ N s (Q2R η) answer → independent O → Q2R ratio * f O <= f answer.
Proof.
  cbv zeta. rewrite !andb_true_iff, !Nat.leb_le, <- !Is_true_true, !real_le, real_0.
  intros ((((Hℓ & HN) & Hs) & Hη) & Low) f ground independent r answer O Positive Hf M Hr Run HO.
  destruct (rates_hold N HN ℓ ℓ Hℓ) as (Ha & Hb & _), (aided_holds N HN s η _ _ _ _ Hs Hη Ha Hb) as (_ & Ratio & _).
  eapply Rle_trans, (run_value_any_rank M HN Hf Hη Hr Positive answer O Hℓ Run HO). apply Rmult_le_compat_r; [done|lra].
Qed.

Lemma knapsack_schedule_reaches ratio ℓ N :
  (2 <=? ℓ) && (1 <=? N) && Qle_bool ratio (knapsack_interval (Z.of_nat N) ℓ ℓ).1 = true →
  ∀ f ground w B answer O, nonnegative f → submodular f → nonnegative w → knapsack_run f ground w B ℓ N ℓ answer →
    affordable ground w B O → Q2R ratio * f O <= f answer.
Proof.
  rewrite !andb_true_iff, !Nat.leb_le, <- Is_true_true, real_le.
  intros ((Hℓ & HN) & Low) f ground w B answer O Positive Hf Hw Run HO.
  destruct (knapsack_interval_holds N HN ℓ ℓ) as (_ & Ratio & _); [lia..|].
  destruct (knapsack_run_value Hw Hℓ HN Positive Hf ℓ answer O ltac:(lia) Run HO) as (_ & Value & _).
  eapply Rle_trans, Value. apply Rmult_le_compat_r; [done|lra].
Qed.
