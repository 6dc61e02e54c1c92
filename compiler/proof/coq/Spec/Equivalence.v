(** What a build's theorem says. *)

From Impc Require Export Spec.Source Spec.Root Spec.Loading.

(** For every input, the classes print what the program prints, and they end as it does, with the
    same fault on the same line, or run for ever as it does. *)
Definition equivalent (p : program) (cs : classes) : Prop := forall i,
  refines (run_source p i) (run_classes cs i) /\ refines (run_classes cs i) (run_source p i).

(** For every input, with any fuel, the run meets nothing that has no meaning. *)
Definition never_stuck (runs : input -> run) : Prop := forall i fuel, ends (runs i fuel) <> Stuck.
