(** How methods take their operands, and which of them stands for a direct or a virtual call. *)

From Impc Require Export Checker.Scenes.

Definition no_store : store := Build_store empty 0.

(** A method that takes its operands one by one. *)
Definition plain_callee (how : dispatch) (index : N) (expects : list type) (gives : type)
    : callee :=
  Build_callee how index expects gives (map Plain (parameter_symbols 0 expects)) no_store.

(** A static method that takes so many operands [first] one by one, and the others in an array. *)
Definition packed_callee (index : N) (first : nat) (expects : list type) (gives : type) : callee :=
  let symbols := parameter_symbols 0 expects in
  let boxed '(t, it) := if is_primitive t then Boxed t it else Plain it in
  let packed := skipn first (map boxed (combine expects symbols)) in
  Build_callee Static index expects gives
    (map Plain (firstn first symbols) ++ [Own TObject 0 (Zlength packed)])
    (Build_store (table_of (numbered 0 packed)) (N.of_nat (length packed))).

Definition is_packed (it : callee) : bool := (0 <? reserved (lent it))%N.

(** The index of the method with this name and these types. *)
Definition method_typed (named : catalogue) (name : text) (expects : list type) (gives : type)
    : option N :=
  let has_these_types '(_, m) := all2 same_type (takes m) expects && same_type (returns m) gives in
  option_map fst (find has_these_types (methods_named named name)).

(** The method with this name and these erased types. If there is none, it is one that packs all its
    operands but the [first]. *)
Definition callee_named (named : catalogue) (name : text) (first : nat) (expects : list type)
    (gives : type) : callee :=
  match method_typed named name expects gives with
  | Some index => plain_callee Static index expects gives
  | None =>
      let packing := method_typed named name (firstn first expects ++ [TArray TObject]) gives in
      packed_callee match packing with Some index => index | None => 0%N end first expects gives
  end.

(** Whether [it] is a method's own code, which takes operands of these types one by one. *)
Definition takes_plainly (types : list type) (it : callee) : bool :=
  let symbols := parameter_symbols 0 types in
  decided (dispatch_eq_dec (called_by it) Static)
  && passes it symbols (map Plain symbols) no_store 0.

Section Linking.
  Variables (c : class) (named : catalogue) (function_callee : N -> option callee).

  (** The callee for calls of the method [index] that are made so, if it takes as many operands. *)
  Definition called (how : dispatch) (index : N) (expects : list type) (gives : type)
      : option callee :=
    let? m := get (by_index named) index in
    provided length (takes m) =? length expects in Some (plain_callee how index expects gives).

  (** The [invokespecial] of the function [index]. *)
  Definition direct_callee_of (index : N) : option callee :=
    let? it := function_callee index in
    provided takes_plainly (expects it) it in called Special (entry it) (expects it) (gives it).

  (** Whether an entry of the source's overriders and one of the classes' are the same. *)
  Definition same_body (it : virtual_method) (ours theirs : type * option N) : bool :=
    same_type (fst ours) (fst theirs) &&
    match snd ours, snd theirs with
    | Some index, Some method =>
        match function_callee index with
        | Some code =>
            (entry code =? method)%N && same_type (gives code) (answer_type it)
            && takes_plainly (fst ours :: argument_types it) code
        | None => false
        end
    | None, None => true
    | _, _ => false
    end.

  (** The [invokevirtual] of the method [name], if the classes override that as the source does
      [it]. *)
  Definition virtual_callee_of (it : virtual_method) (name : text) : option callee :=
    let expects := receiver_type it :: argument_types it in
    let? index := method_typed named name expects (answer_type it) in
    provided all2 (same_body it) (bodies it) (overriders_of c index) in
    called Virtual index expects (answer_type it).
End Linking.
