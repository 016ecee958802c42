(** Finite sums, finite searches, and a tactic for the algebra of sets. *)

From Coq Require Export Lra.
From Coq Require Import Rtauto.
From EME Require Export Statements.

Global Instance Rle_decision x y : Decision (x <= y) := Rle_dec x y.
Global Instance Rlt_decision x y : Decision (x < y) := Rlt_dec x y.
Global Instance R_eq_decision : EqDecision R := Req_EM_T.

(** [sets] proves the algebra of sets, element by element. It is much quicker than [set_solver], and it
    knows that an element is either in a set or not. *)
Ltac keep_set_facts :=
  repeat match goal with H : ?P |- _ =>
    lazymatch type of P with Prop => idtac end;
    lazymatch P with
    | _ ∈ _ => fail | _ ∉ _ => fail | _ ⊆ _ => fail | _ ## _ => fail
    | @eq set _ _ => fail | @eq nat _ _ => fail | ¬ @eq nat _ _ => fail
    | _ => clear H
    end
  end;
  repeat match goal with A := _ : set |- _ => clearbody A end.
Ltac revert_ground_facts :=
  repeat match goal with H : ?P |- _ =>
    lazymatch P with ∀ _ : nat, _ => fail | _ => lazymatch type of P with Prop => revert H end end
  end.
Ltac at_every_element :=
  repeat match goal with H : ∀ _ : nat, _, u : nat |- _ =>
    lazymatch goal with |- context [u] => idtac end;
    let P := type of (H u) in
    lazymatch type of P with Prop => lazymatch goal with _ : P |- _ => fail | _ => pose proof (H u) end end
  end.
Ltac name_atom P := let X := fresh in generalize (decide P); generalize P; intros X ?.
Ltac propositional :=
  repeat match goal with |- context [@eq nat ?u ?v] =>
    is_var u; is_var v; assert_fails (constr_eq u v);
    lazymatch goal with _ : u ≠ v |- _ => fail | _ => destruct (decide (u = v)) as [->|] end
  end;
  repeat match goal with H : _ ≠ _ |- _ => generalize (not_eq_sym H); revert H end;
  repeat match goal with
  | |- context [@eq nat ?u ?u] => generalize (eq_refl u); name_atom (u = u)
  | |- context [@eq nat ?u ?v] => name_atom (u = v)
  end;
  repeat match goal with |- context [@elem_of nat set ?in_set ?u ?A] => name_atom (@elem_of nat set in_set u A) end;
  repeat match goal with H : {?X} + {_} |- _ => assert (X ∨ ¬ X) by (destruct H; auto); clear H end;
  unfold iff, not in *; rtauto.
Ltac sets :=
  keep_set_facts; split_and?; set_unfold; intros;
  revert_ground_facts; at_every_element; revert_ground_facts; propositional.

Lemma inverse_range (n : nat) : (1 ≤ n)%nat → 0 < 1 / n <= 1 ∧ n * (1 / n) = 1.
Proof.
  intros H%le_INR. simpl in H. assert (n * (1 / n) = 1) by (field; lra).
  assert (0 < 1 / n) by (apply Rdiv_lt_0_compat; lra). split_and!; nra.
Qed.

Lemma power_range x n : 0 <= x <= 1 → 0 <= x ^ n <= 1.
Proof. induction n; simpl; nra. Qed.

Lemma power_falls x m n : 0 <= x <= 1 → (m ≤ n)%nat → x ^ n <= x ^ m.
Proof. intros Hx. induction 1 as [|n]; simpl; [lra|]. pose proof (power_range x n Hx). nra. Qed.

Section Lists.
  Context {X : Type}.
  Implicit Types (h k : X → R) (l : list X).

  Lemma sum_app h l l' : sum h (l ++ l') = sum h l + sum h l'.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_plus h k l : sum (λ x, h x + k x) l = sum h l + sum k l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus h k l : sum (λ x, h x - k x) l = sum h l - sum k l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale c h l : sum (λ x, c * h x) l = c * sum h l.
  Proof. induction l; simpl; nra. Qed.

  Lemma sum_constant c l : sum (λ _, c) l = length l * c.
  Proof. induction l; cbn [sum length]; rewrite ?S_INR; simpl; lra. Qed.

  Lemma sum_le h k l : (∀ x, x ∈ l → h x <= k x) → sum h l <= sum k l.
  Proof. rewrite <- Forall_forall. induction 1; simpl; lra. Qed.

  Lemma sum_ext h k l : (∀ x, x ∈ l → h x = k x) → sum h l = sum k l.
  Proof. rewrite <- Forall_forall. induction 1; simpl; lra. Qed.

  Lemma sum_nonnegative h l : (∀ x, x ∈ l → 0 <= h x) → 0 <= sum h l.
  Proof. rewrite <- Forall_forall. induction 1; simpl; lra. Qed.

  Lemma sum_permutation h l l' : l ≡ₚ l' → sum h l = sum h l'.
  Proof. induction 1; simpl; lra. Qed.

  Lemma list_argmax h (ok : X → Prop) `{∀ x, Decision (ok x)} l :
    (∀ x, x ∈ l → ¬ ok x) ∨ ∃ x, x ∈ l ∧ ok x ∧ ∀ z, z ∈ l → ok z → h z <= h x.
  Proof.
    induction l as [|a l IH]; [left; by intros ? ?%elem_of_nil|]. setoid_rewrite elem_of_cons.
    destruct (decide (ok a)), IH as [None|(x & ? & ? & Best)].
    - right. exists a. split_and!; auto. intros z [->|Hz] ?; [lra|by destruct (None z)].
    - right. destruct (decide (h a <= h x)); [exists x|exists a]; split_and!; auto;
        intros z [->|Hz] Ok; try specialize (Best z Hz Ok); lra.
    - left. naive_solver.
    - right. exists x. naive_solver.
  Qed.
End Lists.

Lemma sum_map {X Y} (h : Y → R) (m : X → Y) l : sum h (map m l) = sum (λ x, h (m x)) l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_swap {X Y} (h : X → Y → R) l l' : sum (λ x, sum (h x) l') l = sum (λ z, sum (λ x, h x z) l) l'.
Proof. induction l; simpl; [rewrite sum_constant|rewrite sum_plus]; lra. Qed.

Lemma sum_single (j n : nat) c : (j < n)%nat → sum (λ k, if decide (j = k) then c else 0) (seq 0 n) = c.
Proof.
  enough (sum (λ k, if decide (j = k) then c else 0) (seq 0 n) = if decide (j < n)%nat then c else 0) as ->
    by (by case_decide).
  induction n as [|n IH]; [done|]. rewrite seq_S, sum_app, IH. cbn [sum]. repeat case_decide; lia || lra.
Qed.

Lemma better_exists {X} (h : X → R) a b : ∃ c, better h a b c.
Proof. destruct (decide (h a <= h b)); [exists b|exists a]; split; auto; lra. Qed.

Section Sets.
  Implicit Types (h k : nat → R) (A B : set).

  Lemma total_empty h : total h ∅ = 0.
  Proof. unfold total. by rewrite elements_empty. Qed.

  Lemma total_singleton h u : total h {[u]} = h u.
  Proof. unfold total. rewrite elements_singleton. simpl. lra. Qed.

  Lemma total_union h A B : A ## B → total h (A ∪ B) = total h A + total h B.
  Proof. intros. unfold total. rewrite <- sum_app. by apply sum_permutation, elements_disj_union. Qed.

  Lemma total_add h u A : u ∉ A → total h ({[u]} ∪ A) = h u + total h A.
  Proof. intros. rewrite total_union, total_singleton; [done|sets]. Qed.

  Lemma total_remove h u A : u ∈ A → total h A = h u + total h (A ∖ {[u]}).
  Proof. intros. rewrite <- total_add by sets. f_equal. sets. Qed.

  Lemma total_split h A B : total h A = total h (A ∩ B) + total h (A ∖ B).
  Proof. rewrite <- total_union by sets. f_equal. sets. Qed.

  Lemma total_le h k A : (∀ u, u ∈ A → h u <= k u) → total h A <= total k A.
  Proof. intros H. apply sum_le. intros u ?%elem_of_elements. auto. Qed.

  Lemma total_ext h k A : (∀ u, u ∈ A → h u = k u) → total h A = total k A.
  Proof. intros H. apply sum_ext. intros u ?%elem_of_elements. auto. Qed.

  Lemma total_plus h k A : total (λ u, h u + k u) A = total h A + total k A.
  Proof. apply sum_plus. Qed.

  Lemma total_scale c h A : total (λ u, c * h u) A = c * total h A.
  Proof. apply sum_scale. Qed.

  Lemma total_constant c A : total (λ _, c) A = size A * c.
  Proof. apply sum_constant. Qed.

  Lemma total_at_most c h A : (∀ u, u ∈ A → h u <= c) → total h A <= size A * c.
  Proof. rewrite <- total_constant. apply total_le. Qed.

  Lemma total_nonnegative h A : nonnegative h → 0 <= total h A.
  Proof. intros. by apply sum_nonnegative. Qed.

  Lemma total_subset h A B : nonnegative h → A ⊆ B → total h A <= total h B.
  Proof.
    intros Hh ?. rewrite (total_split h B A). replace (B ∩ A) with A by sets.
    pose proof (total_nonnegative h (B ∖ A) Hh). lra.
  Qed.

  Lemma total_support h A B : (∀ u, u ∉ B → h u = 0) → total h A = total h (A ∩ B).
  Proof.
    intros H. rewrite (total_split h A B). enough (total h (A ∖ B) = size (A ∖ B) * 0) by lra.
    rewrite <- total_constant. apply total_ext. intros. apply H. sets.
  Qed.

  Lemma total_inside h A B : total (λ u, if decide (u ∈ B) then h u else 0) A = total h (A ∩ B).
  Proof. rewrite (total_support _ A B); [apply total_ext|]; intros; case_decide; done || sets. Qed.

  (** Changing one value changes a total by as much. *)
  Lemma total_update h k u A : (∀ v, v ≠ u → k v = h v) →
    total k A = total h A + if decide (u ∈ A) then k u - h u else 0.
  Proof.
    intros H. case_decide.
    - rewrite !(total_remove _ u A), (total_ext k h) by (done || intros; apply H; sets). lra.
    - rewrite (total_ext k h) by (intros; apply H; sets). lra.
  Qed.

  Lemma size_add u A : u ∉ A → size ({[u]} ∪ A) = S (size A).
  Proof. intros. rewrite size_union, size_singleton; [done|sets]. Qed.

  Lemma size_remove u A : u ∈ A → size A = S (size (A ∖ {[u]})).
  Proof. intros. rewrite <- (size_add u) by sets. f_equal. sets. Qed.

  Lemma size_smaller u A B : A ⊆ B → u ∈ B → u ∉ A → (size A < size B)%nat.
  Proof. intros. rewrite (size_remove u B) by done. apply Nat.lt_succ_r, subseteq_size. sets. Qed.

  Lemma size_full A B : A ⊆ B → (size B ≤ size A)%nat → B ⊆ A.
  Proof.
    intros AB ? u Hu. destruct (decide (u ∈ A)) as [|Out]; [done|]. pose proof (size_smaller u A B AB Hu Out). lia.
  Qed.

  Lemma empty_or_inhabited A : A = ∅ ∨ ∃ u, u ∈ A.
  Proof. destruct (set_choose_or_empty A); [by right|left; by apply leibniz_equiv]. Qed.

  Lemma set_argmax h A : A = ∅ ∨ ∃ u, u ∈ A ∧ ∀ v, v ∈ A → h v <= h u.
  Proof.
    destruct (list_argmax h (λ _, True) (elements A)) as [H|H]; setoid_rewrite elem_of_elements in H;
      [left; set_solver|right; naive_solver].
  Qed.

  Fixpoint subsets_of (l : list nat) : list set :=
    match l with [] => [∅] | u :: l => let rest := subsets_of l in rest ++ map (λ A, {[u]} ∪ A) rest end.
  Definition subsets A : list set := subsets_of (elements A).

  Lemma in_subsets A B : A ⊆ B → A ∈ subsets B.
  Proof.
    unfold subsets. rewrite <- (list_to_set_elements_L B) at 1. generalize (elements B). intros l. revert A.
    induction l as [|u l IH]; simpl; intros A H; [apply elem_of_list_singleton; sets|].
    apply elem_of_app. destruct (decide (u ∈ A)); [right|left; apply IH; sets].
    apply elem_of_list_fmap. exists (A ∖ {[u]}). split; [|apply IH]; sets.
  Qed.
End Sets.

Lemma measure_induction {X} (m : X → nat) (P : X → Prop) :
  (∀ x, (∀ z, (m z < m x)%nat → P z) → P x) → ∀ x, P x.
Proof. apply (induction_ltof1 X m). Qed.
