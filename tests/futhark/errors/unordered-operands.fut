-- ==
-- error: `a` is consumed while another part of the expression uses it

let main (a: *[]i32) = (a[0], update a 0 1)
