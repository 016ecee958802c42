(** Each statement of Statements.v, with its proof. *)

From EME Require Export Schedules Penalty CheckKnapsack.

Theorem matroid_guarantee : Statement.matroid_guarantee.
Proof. intros ? ? ? ? ? ? ? ? ? ? (? & ? & M & (? & ? & ?) & ?). by apply (run_value M). Qed.

Theorem matroid_385 : Statement.matroid_385.
Proof.
  intros f ground independent r ℓ N s answer O (-> & [HN|HN] & Hs).
  all: apply (f_equal Z.of_nat) in HN; rewrite Nat2Z.inj_pow in HN.
  - change (Z.of_nat N = 8000000000%Z) in HN. apply (schedule_reaches 8000000000 2976000000); [lia..|by vm_compute].
  - change (Z.of_nat N = 4000000%Z) in HN. apply (schedule_reaches 4000000 1488000); [lia..|by vm_compute].
Qed.

Theorem matroid_run_exists : Statement.matroid_run_exists.
Proof. intros ? ? ? ? ? ? ? ? (? & ? & M & (? & ? & ?) & ?). by apply (run_exists M). Qed.

Theorem greedy_guarantee : Statement.greedy_guarantee.
Proof.
  intros f ground independent r ℓ N s Z y O a b (? & ? & M & (_ & ? & ?) & _) Hy HO Rates.
  eapply (greedy_value M), Hy; try done.
  destruct Rates as [[-> ->]|(? & -> & ->)]; [by apply (general_rates M)|by apply (lossless_rates M)].
Qed.

Theorem penalty_avoids_Z : Statement.penalty_avoids_Z.
Proof.
  intros ? ? ? ? ? ? ? ? ? ? Hf [HN ?] Hy.
  eapply (penalty_is_avoidance Hf), (coins_miss HN), Hy; [by eapply ascent_proper|lia].
Qed.

Theorem pipage_loses_nothing : Statement.pipage_loses_nothing.
Proof. intros ? ? ? ? ? ? M ? ?. split; [by apply (pipage_exists M)|intros; by apply (pipage_lossless M)]. Qed.

Theorem twin_greedy_quarter : Statement.twin_greedy_quarter.
Proof.
  intros f ? ? ? ? ? ? ? M ? ?. split; [by apply (best_twin_independent M (f := f))|by apply (twin_quarter M)].
Qed.

Theorem knapsack_guarantee : Statement.knapsack_guarantee.
Proof. intros ? ? ? ? ? ? ? ? ? (? & ? & ? & _ & ? & ? & ?). by apply knapsack_run_value. Qed.

Theorem knapsack_1_over_e : Statement.knapsack_1_over_e.
Proof.
  intros f ? ? ? ℓ N K ? ? [? ?] Setting Run HO.
  destruct (knapsack_guarantee _ _ _ _ _ _ _ _ _ Setting Run HO) as (_ & Value & _).
  destruct Setting as (Positive & _ & _ & _ & ? & _).
  eapply Rle_trans, Value. by apply Rmult_le_compat_r, near_1_over_e.
Qed.

Theorem knapsack_rounding_loses_nothing : Statement.knapsack_rounding_loses_nothing.
Proof. intros ? ? ? ?. apply knapsack_lossless. Qed.

Theorem knapsack_run_exists : Statement.knapsack_run_exists.
Proof. intros ? ? ? ? ? ? ? (_ & _ & ? & ? & ? & ? & _). by apply some_knapsack_run. Qed.

Theorem matroid_checker : Statement.matroid_checker matroid_fault.
Proof. intros ? ? ? ? ? ? ? ? ? ? ?. by apply matroid_fault_sound. Qed.

Theorem knapsack_checker : Statement.knapsack_checker knapsack_fault.
Proof. intros ? ? ? ? ? ? ? ? ? ?. by apply knapsack_fault_sound. Qed.

Theorem matroid_calculator : Statement.matroid_calculator matroid_interval.
Proof. intros ? ? ? ? ? (? & ? & ?) ?. by apply matroid_interval_holds. Qed.

Theorem knapsack_calculator : Statement.knapsack_calculator knapsack_interval.
Proof. intros ? ? ? (? & ? & ?). by apply knapsack_interval_holds. Qed.
