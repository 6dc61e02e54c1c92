(** Reading big-endian numbers and tables from bytes. *)

From Coq Require Import Strings.Byte.
From Impc Require Export Spec.Table.

(** Takes an offset and the bytes from there. Gives what it has read, and where it has stopped. *)
Definition reader (A : Type) := N -> list byte -> option (A * N * list byte).

(** Reads nothing, and gives [a]. *)
Definition yield {A} (a : A) : reader A := fun offset bytes => Some (a, offset, bytes).

(** Fails. *)
Definition malformed {A} : reader A := fun _ _ => None.

(** Reads [first], and then [next]. *)
Definition and_then {A B} (first : reader A) (next : A -> reader B) : reader B :=
  fun offset bytes => let? (a, offset, bytes) := first offset bytes in next a offset bytes.

Notation "'let*' x := first 'in' next" := (and_then first (fun x => next))
  (at level 200, x name, right associativity).

(** Reads nothing, and fails unless there is something to give. *)
Definition require {A} (it : option A) : reader A :=
  match it with Some a => yield a | None => malformed end.

(** Reads [count] items. *)
Definition several {A} (count : N) (one : reader A) : reader (list A) :=
  fun offset bytes =>
    let one_more so_far :=
      let? (reversed, offset, bytes) := so_far in
      let? (a, offset, bytes) := one offset bytes in Some (a :: reversed, offset, bytes) in
    let? (reversed, offset, bytes) := N.iter count one_more (Some ([], offset, bytes)) in
    Some (rev' reversed, offset, bytes).

(** Reads [count] bytes. *)
Definition raw (count : N) : reader (list byte) :=
  several count (fun offset bytes =>
    match bytes with b :: rest => Some (b, N.succ offset, rest) | [] => None end).

(** Reads an unsigned number of [size] bytes. *)
Definition unsigned (size : N) : reader N :=
  let* bytes := raw size in yield (fold_left (fun n b => 256 * n + Byte.to_N b) bytes 0)%N.

(** Reads a number of [size] bytes in two's complement. *)
Definition signed (size : N) : reader Z :=
  let* n := unsigned size in
  let range := Z.shiftl 1 (Z.of_N (8 * size)) in
  yield (if 2 * Z.of_N n <? range then Z.of_N n else Z.of_N n - range)%Z.

(** Reads a count of two bytes, and that many items. *)
Definition counted {A} (one : reader A) : reader (list A) :=
  let* count := unsigned 2 in several count one.

(** Reads a length of [size] bytes, and that many bytes. *)
Definition sized (size : N) : reader (list byte) := let* length := unsigned size in raw length.

(** What [bytes] hold, if [whole] reads all of them. *)
Definition read_all {A} (whole : reader A) (bytes : list byte) : option A :=
  match whole 0%N bytes with Some (a, _, []) => Some a | _ => None end.
