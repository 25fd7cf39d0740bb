(** * Counting, from the start

    This library is a short walk through some _very_ familiar mathematics. It begins with
    doubling and halving, and ends at a question that nobody can answer.

    Along the way:
    - [double] and [half] undo each other, in one direction;
    - every number has a [parity], which is
      - [Even] if it is a double,
      - [Odd] otherwise;
    - the tactic [by_cases] saves some typing.

    Rocq itself is described at https://rocq-prover.org. *)

Require Export Arith Lia.

(** ** Doubling and halving *)

(** [double n] is $2n$, counted out two steps at a time. *)
Fixpoint double (n : nat) : nat :=
  match n with
  | O => O
  | S m => S (S (double m))
  end.

(** [half n] rounds down: it is $\lfloor n/2 \rfloor$. For example:
[[
Compute half 7.
]]
    answers
<<
     = 3
     : nat
>>
*)
Fixpoint half (n : nat) : nat :=
  match n with
  | S (S m) => S (half m)
  | _ => O
  end.

Lemma double_zero : double 0 = 0. Proof. reflexivity. Qed.

(** Doubling is adding a number to itself. *)
Lemma double_plus n : double n = n + n.
Proof.
  induction n as [|n IH]; simpl.
  - reflexivity.
  - (* The two successors move to the outside. *)
    rewrite IH. lia.
Qed.

Theorem half_double n : half (double n) = n.
Proof. induction n; simpl; congruence. Qed.

(** ** Parity *)

Inductive parity :=
| Even  (**r 0, 2, 4, and every other [double] *)
| Odd.  (**r 1, 3, 5, and so on: the numbers that leave one over when we pair things off *)

Definition flip (p : parity) : parity :=
  match p with Even => Odd | Odd => Even end.

Fixpoint parity_of (n : nat) : parity :=
  match n with O => Even | S m => flip (parity_of m) end.

(** [by_cases p] tries each value of [p], and expects both goals to compute. *)
Ltac by_cases p := destruct p; reflexivity.

(* begin details : A helper, folded away *)
Lemma flip_flip p : flip (flip p) = p.
Proof. by_cases p. Qed.
(* end details *)

(* begin hide *)
Global Hint Resolve flip_flip : core.
(* end hide *)

Theorem parity_double n : parity_of (double n) = Even.
Proof.
  induction n as [|n IH]; simpl.
  - reflexivity.
  - rewrite flip_flip. exact IH.
Qed.

(** -----

    Numbers below #2<sup>32</sup># would do for all of this, but [nat] is kinder to proofs. *)
