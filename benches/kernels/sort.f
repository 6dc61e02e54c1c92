List = Rec L. <nil:Unit, cons:{Nat, L}>;

let nil = <nil=unit> as List in
let cons = lambda n:Nat. lambda l:List. <cons={n, l}> as List in
letrec onto : List -> List -> List = lambda l:List. lambda done:List.
  case l of <nil=u> ==> done | <cons=p> ==> onto p.2 (cons p.1 done) in
letrec merge : (Nat -> Nat -> Bool) -> List -> List -> List -> List =
  lambda before:Nat -> Nat -> Bool. lambda a:List. lambda b:List. lambda done:List.
    case a of <nil=u> ==> onto done b | <cons=p> ==> (
    case b of <nil=u> ==> onto done a | <cons=q> ==> (
    if before p.1 q.1 then merge before p.2 b (cons p.1 done) else merge before a q.2 (cons q.1 done))) in
letrec deal : List -> List -> List -> {List, List} = lambda l:List. lambda a:List. lambda b:List.
  case l of <nil=u> ==> {a, b} | <cons=p> ==> deal p.2 b (cons p.1 a) in
letrec sort : (Nat -> Nat -> Bool) -> List -> List = lambda before:Nat -> Nat -> Bool. lambda l:List.
  case l of <nil=u> ==> l | <cons=p> ==> (
  case p.2 of <nil=u> ==> l | <cons=q> ==> (
  let halves = deal l nil nil in merge before (sort before halves.1) (sort before halves.2) nil)) in

letrec atMost : Nat -> Nat -> Bool = lambda m:Nat. lambda n:Nat.
  if iszero m then true else if iszero n then false else atMost (pred m) (pred n) in
/* (n - k) mod 11 */
letrec back : Nat -> Nat -> Nat = lambda n:Nat. lambda k:Nat.
  if iszero k then n else back (if iszero n then 10 else pred n) (pred k) in
letrec keys : Nat -> Nat -> Nat -> List -> List = lambda count:Nat. lambda a:Nat. lambda b:Nat. lambda l:List.
  if iszero count then l else keys (pred count) (back b (succ a)) a (cons a l) in
letrec rises : List -> Nat -> Nat -> Nat = lambda l:List. lambda last:Nat. lambda count:Nat.
  case l of <nil=u> ==> count
  | <cons=p> ==> rises p.2 p.1 (if atMost p.1 last then count else succ count) in
letrec rounds : Nat -> Nat -> Nat = lambda left:Nat. lambda total:Nat.
  if iszero left then total else
  let l = keys 20000 (back 0 left) 1 nil in
  let up = sort (lambda a:Nat. lambda b:Nat. atMost a b) l in
  let down = sort (lambda a:Nat. lambda b:Nat. atMost b a) l in
  rounds (pred left) (rises up 0 (rises down 0 total)) in
rounds 100 0;
