(******************************************************************************)
(* Stacks of things, with the newest on top.                                  *)
(*                                                                            *)
(*      stack A == the type of stacks whose items have type A                 *)
(*     Push x s == the stack s with x on top                                  *)
(*       s +> t == the stack s set down on the stack t                        *)
(*     height s == the number of items in s                                   *)
(*   overturn s == the items of s, with the oldest on top                     *)
(******************************************************************************)

From Lib Require Import Basics Monoid.

Inductive stack (A : Type) := Empty | Push (top : A) (rest : stack A).
Arguments Empty {A}.
Arguments Push {A}.

Section Operations.
Context {A : Type}.
Implicit Types s t u : stack A.

Fixpoint onto s t := match s with Empty => t | Push x r => Push x (onto r t) end.
Fixpoint height s := match s with Empty => 0 | Push _ r => S (height r) end.

(** Deals the items onto a new pile, one by one. *)
Fixpoint overturn s :=
  match s with Empty => Empty | Push x r => onto (overturn r) (Push x Empty) end.
End Operations.

Infix "+>" := onto (at level 60, right associativity).

Section Laws.
Variable A : Type.
Implicit Types s t u : stack A.

Lemma onto_empty s : s +> Empty = s. Proof. induction s; simpl; congruence. Qed.

Lemma onto_assoc s t u : (s +> t) +> u = s +> t +> u.
Proof. induction s; simpl; congruence. Qed.

Lemma piles_add_up s t : height (s +> t) = height s + height t.
Proof. induction s; simpl; congruence. Qed.

(** Nothing is lost when a stack is turned over. *)
Lemma nothing_lost s : height (overturn s) = height s.
Proof. induction s; simpl; rewrite ?piles_add_up; simpl; lia. Qed.

Lemma last_in_first_out s t : overturn (s +> t) = overturn t +> overturn s.
Proof.
  induction s as [|x s IH]; simpl.
  - now rewrite onto_empty.
  - now rewrite IH, onto_assoc.
Qed.
End Laws.

#[export] Instance stack_monoid A : Monoid (stack A) :=
  Build_Monoid _ Empty onto (onto_assoc A) (fun _ => eq_refl) (onto_empty A).
