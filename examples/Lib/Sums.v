(**md
  # Adding up

  Write the numbers from $1$ to $n$ forwards, and under them backwards. Each column adds up
  to $n + 1$, so for every $n \ge 0$
  $$\sum_{k=1}^{n} k = \frac{n(n+1)}{2}.$$
  In $\mathbb{R}$ we would say that their mean is $\overline{k} = (n+1)/2$.

  ![Two staircases that make a rectangle](staircase.svg)

  `sum f n`
  : the sum $f(1) + \dots + f(n)$

  - [x] the first $n$ numbers
  - [x] the first $n$ odd numbers
  - [ ] ~~all the numbers~~ the first $n$ squares

  To try one:

  ```coq
  Compute sum (fun k => k) 100.
  ```
*)

From Lib Require Import Basics.

Fixpoint sum (f : nat -> nat) (n : nat) : nat :=
  match n with O => 0 | S m => sum f m + f n end.

Notation "∑ k ≤ n , e" := (sum (fun k => e) n) (at level 45, k name, e at level 45).

Notation triangle n := (∑ k ≤ n, k).

(** The schoolboy's formula, doubled so that nothing needs dividing. *)
Theorem gauss n : double (triangle n) = n * (n + 1).
Proof. rewrite double_plus. induction n; simpl; lia. Qed.

(** Each odd number is an L that fits around the square before it. *)
Theorem odd_squares n : ∑ k ≤ n, (double k - 1) = n * n.
Proof.
  induction n as [|n IH]; [reflexivity|].
  cbn [sum]. rewrite IH, double_plus. lia.
Qed.

Definition Σ₁₀₀ := triangle 100.

Compute Σ₁₀₀.
Check gauss.
