(** What the source does silently. The bytecode does the like when it next catches up. *)

From Coq Require Import FMapPositive.
From Impc Require Export Checker.Flow.

Definition push (v : value) : checker :=
  each (fun p => Some [(Going, with_pending p (Known v :: pending p))]).

(** Rearranges the pending values as an instruction would, were each of them one word. This keeps
    them like the JVM's stack, which a cut requires. *)
Definition shuffle (i : instruction) : checker := each (fun p =>
  let? ts := rearrange (fun _ => false) i (pending p) in Some [(Going, with_pending p ts)]).

Definition drop : checker := shuffle (IPop 1).

(** Copies the last pending value, to below [under] others. *)
Definition copy (under : nat) : checker := shuffle (IDup 1 under).

Definition get_local (index : N) : checker := each (fun p =>
  let? t := get (variables p) index in Some [(Going, with_pending p (t :: pending p))]).

Definition set_local (index : N) : checker := each (fun p =>
  match pending p with
  | t :: below =>
      let assigned := with_variables p (set (variables p) index t) in
      Some [(Going, with_pending assigned (Known Nothing :: below))]
  | [] => None
  end).

Definition without (indexes : list N) (known : table term) : table term :=
  fold_right (fun index => PositiveMap.remove (N.succ_pos index)) known indexes.

(** Checks a block. Afterwards its locals are forgotten, since others may take over their slots. *)
Definition scoped (declares : list N) (inside : checker) : checker := fun paths =>
  map (fun '(x, p) => (x, with_variables p (without declares (variables p)))) (inside paths).
