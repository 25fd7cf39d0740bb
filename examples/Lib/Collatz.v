(** * An open question

    Halve a number if it is even; otherwise triple it and add one. Does every start lead to 1?
    This module shows how a site treats what is _not_ proved. *)

From Lib Require Import Basics.

Definition step (n : nat) : nat :=
  match parity_of n with Even => half n | Odd => 3 * n + 1 end.

Inductive comes_home : nat -> Prop :=
(** One is home. *)
| at_home : comes_home 1
(** So is, in the end, any number whose next [step] comes home. *)
| on_the_way n : comes_home (step n) -> comes_home n.

Lemma double_comes_home n : comes_home n -> comes_home (double n).
Proof.
  intros H. apply on_the_way. unfold step.
  now rewrite parity_double, half_double.
Qed.

(** Nobody knows how to finish this proof. *)
Theorem collatz n : 0 < n -> comes_home n.
Proof.
  intros positive.
  induction n as [n IH] using lt_wf_ind.
Admitted.

Corollary twenty_seven : comes_home 27.
Proof. apply collatz. lia. Qed.

(** Classical logic is of little help. *)
Axiom excluded_middle : forall P : Prop, P \/ ~ P.

Remark home_or_not n : comes_home n \/ ~ comes_home n.
Proof. apply excluded_middle. Qed.
