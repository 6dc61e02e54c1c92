(** From the bytes of a method's code to its instructions (JVMS 6.5 and 7). *)

From Coq Require Import Strings.Byte Strings.String.
From Impc Require Export Spec.Resolution.
Local Open Scope N_scope.

(** The instructions that are only an opcode, but for [aastore] and the short forms of [load] and
    [store]. *)
Definition plain_instruction (opcode : N) : option instruction :=
  let push v := Some (IPush v) in
  let operate op := Some (IOperate op) in
  let arithmetic op := operate (OpArithmetic (if N.even opcode then W32 else W64) op) in
  let shift op := operate (OpShift (if N.even opcode then W32 else W64) op) in
  match opcode with
  | 0 => Some INop
  | 1 => push Null
  | 2 | 3 | 4 | 5 | 6 | 7 | 8 => push (Int (Z.of_N opcode - 3))  (* iconst_m1 to iconst_5 *)
  | 9 => push (Long 0)
  | 10 => push (Long 1)
  | 46 => operate (OpGetElement IntSort)                         (* iaload *)
  | 47 => operate (OpGetElement LongSort)
  | 50 => operate (OpGetElement RefSort)
  | 51 => operate (OpGetElement BoolSort)
  | 79 => operate (OpSetElement IntSort)                         (* iastore *)
  | 80 => operate (OpSetElement LongSort)
  | 84 => operate (OpSetElement BoolSort)
  | 87 => Some (IPop 1)
  | 88 => Some (IPop 2)
  | 89 | 90 | 91 => Some (IDup 1 (N.to_nat (opcode - 89)))
  | 92 | 93 | 94 => Some (IDup 2 (N.to_nat (opcode - 92)))
  | 95 => Some ISwap
  | 96 | 97 => arithmetic Add                                    (* iadd and ladd *)
  | 100 | 101 => arithmetic Subtract
  | 104 | 105 => arithmetic Multiply
  | 108 | 109 => arithmetic Divide
  | 112 | 113 => arithmetic Remainder
  | 116 => operate (OpNegate W32)
  | 117 => operate (OpNegate W64)
  | 120 | 121 => shift Left
  | 122 | 123 => shift Right
  | 124 | 125 => shift UnsignedRight
  | 126 | 127 => arithmetic And
  | 128 | 129 => arithmetic Or
  | 130 | 131 => arithmetic Xor
  | 133 => operate (OpConvert W32 W64)                           (* i2l *)
  | 136 => operate (OpConvert W64 W32)                           (* l2i *)
  | 148 => operate OpOrder                                       (* lcmp *)
  | 172 => Some (IReturn IntSort)
  | 173 => Some (IReturn LongSort)
  | 176 => Some (IReturn RefSort)
  | 177 => Some (IReturn VoidSort)
  | 190 => operate OpLength
  | 191 => Some IThrow
  | _ => None
  end.

(** A load or a store of the [nth] type, in the order int, long, float, double, reference. *)
Definition access (make : sort -> N -> instruction) (nth slot : N) : instruction :=
  match nth with
  | 0 => make IntSort slot
  | 1 => make LongSort slot
  | 4 => make RefSort slot
  | _ => IUnknown
  end.

(** Whether [opcode] is one of those from [first] to [last]. *)
Definition between (first last opcode : N) : bool := (first <=? opcode) && (opcode <=? last).

(** Reads the operands of an instruction that [wide] can come before. Each has [size] bytes. *)
Definition read_slot_instruction (size opcode : N) : reader instruction :=
  let* slot := unsigned size in
  if between 21 25 opcode then yield (access ILoad (opcode - 21) slot)
  else if between 54 58 opcode then yield (access IStore (opcode - 54) slot)
  else if opcode =? 132 then let* amount := signed size in yield (IIncrement slot amount)
  else malformed.

(** Reads a distance of [size] bytes from the instruction at [offset], and gives the target. *)
Definition read_target (offset size : N) : reader N :=
  let* distance := signed size in
  let target := (Z.of_N offset + distance)%Z in
  if (target <? 0)%Z then malformed else yield (Z.to_N target).

(** Reads a conditional jump on the [nth] relation. *)
Definition read_branch (make : relation -> N -> instruction) (offset nth : N)
    : reader instruction :=
  let* r := require (item [Equal; NotEqual; Less; GreaterOrEqual; Greater; LessOrEqual] nth) in
  let* target := read_target offset 2 in yield (make r target).

(** Reads the cases of a [tableswitch]. *)
Definition read_table_cases (offset : N) : reader (list (Z * N)) :=
  let* low := signed 4 in
  let* high := signed 4 in
  let* targets := several (Z.to_N (high - low + 1)) (read_target offset 4) in
  yield (map (fun '(nth, target) => (low + Z.of_N nth, target)%Z) (numbered 0 targets)).

(** Reads the cases of a [lookupswitch]. *)
Definition read_lookup_cases (offset : N) : reader (list (Z * N)) :=
  let* count := unsigned 4 in
  several count
    (let* key := signed 4 in let* target := read_target offset 4 in yield (key, target)).

(** Reads a switch, whose operands start at a multiple of four. *)
Definition read_switch (read_cases : N -> reader (list (Z * N))) (offset : N)
    : reader instruction :=
  let* _ := raw (3 - offset mod 4) in
  let* default := read_target offset 4 in
  let* cases := read_cases offset in yield (ISwitch cases default).

(** Reads the instruction at [offset]. It fails on an opcode that the model does not know. *)
Definition read_instruction (around : scope) (file : class_file) (offset : N)
    : reader instruction :=
  let naming size (resolve : N -> option instruction) :=
    let* index := unsigned size in
    yield (match resolve index with Some i => i | None => IUnknown end) in
  let constant index := option_map IPush (value_at (constants file) index) in
  let jump make := let* target := read_target offset 2 in yield (make target) in
  let new_array element := IOperate (OpNewArray (TArray element) 1) in
  let* opcode := unsigned 1 in
  match opcode with
  | 16 => let* n := signed 1 in yield (IPush (Int n))              (* bipush *)
  | 17 => let* n := signed 2 in yield (IPush (Int n))              (* sipush *)
  | 18 => naming 1 constant                                        (* ldc *)
  | 19 | 20 => naming 2 constant                                   (* ldc_w, ldc2_w *)
  | 83 => yield (resolve_store around)                             (* aastore *)
  | 165 => jump (IIfSame true)                                     (* if_acmpeq *)
  | 166 => jump (IIfSame false)
  | 198 => jump (IIfNull true)                                     (* ifnull *)
  | 199 => jump (IIfNull false)
  | 167 => jump IGoto
  | 200 => let* target := read_target offset 4 in yield (IGoto target)
  | 170 => read_switch read_table_cases offset
  | 171 => read_switch read_lookup_cases offset
  | 178 => naming 2 (resolve_field around file true false)         (* getstatic *)
  | 179 => naming 2 (resolve_field around file true true)          (* putstatic *)
  | 180 => naming 2 (resolve_field around file false false)        (* getfield *)
  | 181 => naming 2 (resolve_field around file false true)         (* putfield *)
  | 182 => naming 2 (resolve_virtual around file)                  (* invokevirtual *)
  | 183 => naming 2 (resolve_special around file)                  (* invokespecial *)
  | 184 => naming 2 (resolve_static around file)                   (* invokestatic *)
  | 187 => naming 2 (resolve_new around file)                      (* new *)
  | 188 => naming 1 (fun atype =>                                  (* newarray *)
             option_map new_array (lookup N.eqb atype [(4, TBool); (10, TInt); (11, TLong)]))
  | 189 => naming 2 (resolve_array around file "[" 1)              (* anewarray *)
  | 192 => naming 2 (resolve_test around file OpCast)              (* checkcast *)
  | 193 => naming 2 (resolve_test around file (fun t => OpObject (InstanceOf t)))
  | 197 => let* index := unsigned 2 in                             (* multianewarray *)
           naming 1 (fun dimensions => resolve_array around file "" (N.to_nat dimensions) index)
  | 196 => let* opcode := unsigned 1 in read_slot_instruction 2 opcode  (* wide *)
  | _ =>
      let short_form make nth := yield (access make (nth / 4) (nth mod 4)) in
      if between 26 45 opcode then short_form ILoad (opcode - 26)
      else if between 59 78 opcode then short_form IStore (opcode - 59)
      else if between 153 158 opcode then read_branch IIfZero offset (opcode - 153)
      else if between 159 164 opcode then read_branch IIf offset (opcode - 159)
      else match plain_instruction opcode with
           | Some i => yield i
           | None => read_slot_instruction 1 opcode
           end
  end.

(** The instructions in [bytes], with their offsets, up to the first that cannot be read.

    This passes every byte, and [offset] is that of the first. The next instruction is at [start].
    A line holds from its entry in [lines] to the next entry, and [line] is the one so far. *)
Fixpoint decode_code (around : scope) (file : class_file) (lines : table N)
    (line offset start : N) (bytes : list byte) : list (N * placed) :=
  match bytes with
  | [] => []
  | _ :: rest =>
      let line := match get lines offset with Some line => line | None => line end in
      if offset <? start then decode_code around file lines line (offset + 1) start rest
      else match read_instruction around file offset offset bytes with
           | Some (i, next, _) =>
               (offset, Build_placed i next line)
               :: decode_code around file lines line (offset + 1) next rest
           | None => []
           end
  end.
