(**md**************************************************************************)
(* # Monoids                                                                  *)
(*                                                                            *)
(* A *monoid* is a set $M$ with an associative operation that has a unit:     *)
(* $$(x \cdot y) \cdot z = x \cdot (y \cdot z), \qquad                        *)
(*   1 \cdot x = x = x \cdot 1.$$                                             *)
(*                                                                            *)
(* ```                                                                        *)
(*    Monoid M == the class of monoids on the type M                          *)
(*       x ⋅ y == the product of x and y                                      *)
(*   power x n == x multiplied by itself n times                              *)
(* ```                                                                        *)
(******************************************************************************)

From Lib Require Import Basics.

Class Monoid (M : Type) := {
  one : M;            (**r the unit *)
  mul : M -> M -> M;  (**r the operation *)
  mul_assoc : forall x y z, mul (mul x y) z = mul x (mul y z);
  mul_one_l : forall x, mul one x = x;
  mul_one_r : forall x, mul x one = x
}.

Declare Scope monoid_scope.
Open Scope monoid_scope.

(** The product in whichever monoid fits the type. *)
Notation "x ⋅ y" := (mul x y) (at level 40, left associativity) : monoid_scope.

(**md
  ## Powers

  The laws of exponents hold in *every* monoid[^units]:

  | Law                         | Name           |
  |-----------------------------|----------------|
  | $x^{m+n} = x^m \cdot x^n$   | `power_add`    |
  | $x^{2n} = x^n \cdot x^n$    | `power_double` |

  The second is why [repeated squaring](#power_double) works. Applied to
  $\begin{pmatrix} 1 & 1 \\ 1 & 0 \end{pmatrix}$ it gives Fibonacci's numbers in
  $\mathcal{O}(\log n)$ steps.

  [^units]: Negative exponents would need inverses, and so a group.
*)

Section Powers.
  Context {M : Type} `{Monoid M}.
  Variable x : M.

  Fixpoint power (n : nat) : M :=
    match n with O => one | S m => x ⋅ power m end.

  Lemma power_add m n : power (m + n) = power m ⋅ power n.
  Proof.
    induction m as [|m IH]; simpl.
    - now rewrite mul_one_l.
    - now rewrite IH, mul_assoc.
  Qed.

  Corollary power_double n : power (double n) = power n ⋅ power n.
  Proof. rewrite double_plus. apply power_add. Qed.
End Powers.

(**md ## Two small monoids *)

#[export] Program Instance sum_monoid : Monoid nat := { one := 0; mul := Nat.add }.
Next Obligation. lia. Qed.

(** Adding parities: the only group with two elements. *)
#[export] Instance parity_monoid : Monoid parity.
Proof.
  refine {| one := Even; mul p q := match p with Even => q | Odd => flip q end |}.
  - intros [] [] r; by_cases r.
  - reflexivity.
  - intros p; by_cases p.
Defined.
