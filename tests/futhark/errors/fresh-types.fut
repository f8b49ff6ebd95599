-- ==
-- error: found `t`, a different type of that name

module make (p: {}): {type t val x: t val get: t -> i32} = {
  type t = i32
  let x = 1
  let get (v: t) = v
}
module a = make {}
module b = make {}
let main = a.get b.x
