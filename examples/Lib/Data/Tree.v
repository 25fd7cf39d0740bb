(** * Search trees over any ordered type

    A functor makes trees for each type of keys. *)

From Lib Require Import Basics Data.Stack.

(** What a tree must know of its keys. *)
Module Type Key.
  Parameter t : Type.
  Parameter before : t -> t -> bool.
End Key.

Module Trees (K : Key).
  Inductive tree := Leaf | Node (left : tree) (key : K.t) (right : tree).

  Fixpoint insert (k : K.t) (t : tree) : tree :=
    match t with
    | Leaf => Node Leaf k Leaf
    | Node l x r =>
        if K.before k x then Node (insert k l) x r else Node l x (insert k r)
    end.

  (** The keys from left to right, the least on top. *)
  Fixpoint keys (t : tree) : stack K.t :=
    match t with Leaf => Empty | Node l x r => keys l +> Push x (keys r) end.

  Theorem insert_adds_one k t : height (keys (insert k t)) = S (height (keys t)).
  Proof.
    induction t as [|l IHl x r IHr] using tree_ind; simpl; [reflexivity|].
    (** The new key goes to one side, and the other side stays as it is. *)
    destruct (K.before k x); simpl; rewrite !piles_add_up; simpl; lia.
  Qed.
End Trees.

Module NatKey <: Key.
  Definition t := nat.
  Definition before := Nat.ltb.
End NatKey.

Module NatTrees := Trees NatKey.

Example sorted :
  NatTrees.keys (NatTrees.insert 1 (NatTrees.insert 2 NatTrees.Leaf)) = Push 1 (Push 2 Empty).
reflexivity.
Qed.
