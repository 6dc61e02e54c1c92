(** Guessing what the paths that come to a cut have in common. Nothing is proved about the guess. *)

From Impc Require Export Checker.Flow Checker.Hints.

(** A pattern for the paths at a cut. Its symbols, from zero on, stand for the pending values and
    then for the [live] locals. *)
Record summary := {
  shapes : list term;  (* of the pending values *)
  live : list N;
  known : table term;  (* of the locals *)
  frames : image;
  earliest : N         (* the clock is at least this *)
}.

Definition meets_at (s : summary) : location := (in_method (frames s), at_pc (frames s)).

Definition is_at (wanted : location) (l : layer) : bool :=
  (at_pc l =? snd wanted)%N && (in_method l =? fst wanted)%N.

Definition least (numbers : list N) : N := fold_left N.min numbers (hd 0%N numbers).

(** * Operands

    The bytecode has the pending values on the stacks of several frames, between shared arrays and
    indexes, or already packed. Whatever has a pending value's term on every path is taken for
    it. *)

(** The term that one place has on each path. *)
Definition column := list term.

(** The types that a type widens to, from itself up. *)
Fixpoint supertypes (t : type) : list type :=
  match t with
  | TClass _ superclass => t :: supertypes superclass
  | TArray element => map TArray (supertypes element) ++ [TObject]
  | TString => [t; TObject]
  | _ => [t]
  end.

(** The kinds that a term is known to have, the most precise first. Null says nothing. *)
Definition kinds_of (t : term) : list kind :=
  match t with
  | Symbol _ k _ => k :: map OfType (supertypes (type_of_kind k) ++ [TInt])
  | Known Null => []
  | Known _ => map OfType [TBool; TInt; TLong; TString]
  end.

(** A constant if all the terms are that, and otherwise the symbol [name]. *)
Definition generalised (name : N) (terms : column) : term :=
  let t := hd (Known Nothing) terms in
  let fits_all k := forallb (fun it => is_of_kind it k) terms in
  match t, forallb (same_term t) terms with
  | Known _, true => t
  | _, _ =>
      let found := first_found (fun it => find fits_all (kinds_of it)) terms in
      Symbol name match found with Some k => k | None => OfType TObject end 0
  end.

(** The elements that the lists have at each index of the first. *)
Fixpoint transposed {A} (first : list A) (others : list (list A)) : list (A * list A) :=
  match first with
  | [] => []
  | x :: rest => (x, flat_map (firstn 1) others) :: transposed rest (map (@tl A) others)
  end.

Definition term_in (d : datum) : term :=
  match d with Plain t | Boxed _ t => t | Own _ _ _ => Known Nothing end.

Section Operands.
  (** The column of each pending value, with its symbol or its constant. *)
  Variable waiting : list (column * term).

  Definition general_term (t : term) (others : list term) : term :=
    match lookup (all2 same_term) (t :: others) waiting with Some it => it | None => t end.

  Definition general_datum (d : datum) (others : list datum) : datum :=
    match d with
    | Plain t => Plain (general_term t (map term_in others))
    | Boxed content t => Boxed content (general_term t (map term_in others))
    | Own _ _ _ => d
    end.
End Operands.

Section Summaries.
  Context {sc : scene}.

  Definition layers (f : image) : list layer := top f :: suspended f.

  (** The locals that all the paths know, with their homes, unless that is in a piece that has
      ended. *)
  Definition common_locals (p : path) (others : list path) : list (N * (home * type)) :=
    let is_there h :=
      match h with
      | InSlot method _ => existsb (fun l => in_method l =? method)%N (layers (bytecode p))
      | InCell _ => true
      end in
    let with_home '(index, _) :=
      match get homes index with
      | Some (h, t) =>
          if is_there h && forallb (fun q => if get (variables q) index then true else false) others
          then [(index, (h, t))] else []
      | None => []
      end in
    flat_map with_home (entries (variables p)).

  (** The addresses of the arguments that are being packed. *)
  Definition being_packed (f : image) : list N :=
    let addresses d :=
      match d with
      | Own _ base length => if (shared_end <=? base)%N then each_cell base length cons [] else []
      | _ => []
      end in
    flat_map (fun l => flat_map addresses (on_stack l)) (layers f).

  (** The summary of paths whose bytecode is at one instruction. *)
  Definition summary_of (p : path) (others : list path) : summary :=
    let (f, images) := (bytecode p, map bytecode others) in
    let columns := transposed (pending p) (map pending others) in
    let waiting :=
      map (fun '(name, (t, ts)) => (t :: ts, generalised name (t :: ts))) (numbered 0 columns) in
    let locals :=
      map (fun '(name, (index, (h, t))) => (index, h, Symbol name (OfType t) 0))
        (numbered (N.of_nat (length columns)) (common_locals p others)) in
    let general_layer '(l, ls) :=
      let at_home slots '(_, h, t) :=
        match h with
        | InSlot method slot =>
            if (method =? in_method l)%N then set slots slot (Plain t) else slots
        | InCell _ => slots
        end in
      let is_array '(_, d) := match d with Own _ _ _ => true | _ => false end in
      let arrays := filter is_array (entries (in_slots l)) in
      let stack := transposed (on_stack l) (map on_stack ls) in
      Build_layer (in_method l) (at_pc l) (fold_left at_home locals (table_of arrays))
        (map (fun '(d, ds) => general_datum waiting d ds) stack) in
    let at_home cells '(_, h, t) :=
      match h with InCell address => set cells address (Plain t) | InSlot _ _ => cells end in
    let argument address :=
      match all_of (fun it => get (own_cells (own it)) address) (f :: images) with
      | Some (d :: ds) => [(address, general_datum waiting d ds)]
      | _ => []
      end in
    let cells := fold_left at_home locals (table_of (flat_map argument (being_packed f))) in
    {| shapes := map (fun '(t, ts) => general_term waiting t ts) columns;
       live := map (fun '(index, _, _) => index) locals;
       known := table_of (map (fun '(index, _, t) => (index, t)) locals);
       frames :=
         {| top := general_layer (top f, map top images);
            suspended := map general_layer (transposed (suspended f) (map suspended images));
            own := Build_store cells (least (map (fun it => reserved (own it)) (f :: images)));
            clock := 0 |};
       earliest := least (map clock (f :: images)) |}.

  (** A summary at the first of these places that all the paths come to. A point has several if a
      piece is left by [break] or [continue]. *)
  Fixpoint guess_among (places : list location) (paths : list path) : option summary :=
    match places with
    | [] => None
    | wanted :: later =>
        let arrive p :=
          let? f := run_until (fun f => is_at wanted f) patience (bytecode p) in
          Some (with_bytecode p f) in
        match all_of arrive paths with
        | Some (p :: others) => Some (summary_of p others)
        | _ => guess_among later paths
        end
    end.

  (** A summary for the paths at a point, if that is a cut and there are any. *)
  Definition guess (at_site : site) (it : point) (paths : list path) : option summary :=
    let? places := get cuts (key_of at_site it) in guess_among places paths.
End Summaries.
