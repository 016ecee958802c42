(** Each statement of Statements.v, with its proof. *)

From EME Require Export Schedules CheckKnapsack.

Theorem matroid_guarantee : Statement.matroid_guarantee.
Proof. intros ? ? ? ? ? ? ? ? ? ? (? & ? & M & (? & ? & ?) & ?). by apply (run_value M). Qed.

Theorem matroid_385 : Statement.matroid_385.
Proof. unfold Statement.matroid_385. apply matroid_schedule_reaches. vm_cast_no_check (eq_refl true). Qed.

Theorem matroid_run_exists : Statement.matroid_run_exists.
Proof. intros ? ? ? ? ? ? ? ? (? & ? & M & (? & ? & ?) & ?). by apply (run_exists M). Qed.

Theorem greedy_guarantee : Statement.greedy_guarantee.
Proof.
  intros f ground independent r ℓ N s Z y O a b (? & ? & M & (_ & ? & ?) & _) Hy HO Rates.
  eapply (greedy_value M), Hy; try done.
  destruct Rates as [[-> ->]|(? & -> & ->)]; [by apply (general_rates M)|by apply (lossless_rates M)].
Qed.

Theorem twin_greedy_quarter : Statement.twin_greedy_quarter.
Proof. intros f ? ? ? ? ? ? ? M ? ?. split; [by apply (best_twin_independent M (f := f))|by apply (twin_quarter M)]. Qed.

Theorem knapsack_guarantee : Statement.knapsack_guarantee.
Proof. intros ? ? ? ? ? ? ? ? ? (? & ? & ? & _ & ? & ? & ?). by apply knapsack_run_value. Qed.

Theorem knapsack_367 : Statement.knapsack_367.
Proof. unfold Statement.knapsack_367. apply knapsack_schedule_reaches. vm_cast_no_check (eq_refl true). Qed.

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
