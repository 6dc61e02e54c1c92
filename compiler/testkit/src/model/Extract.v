(** The two interpreters and the checker, as OCaml modules. Numbers stay the library's own
    inductive types, so that what runs is the specification and not a stand-in for it. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Impc Require Import Spec.Equivalence Checker.Check.

Extraction Blacklist Bool List Nat String.
Separate Extraction run_source run_classes objection_to byte_of Byte.to_N Z.to_N numeral
  root_constructor root_to_string root_equals root_hash_code show_object.
