-- ==
-- error: `a` is consumed while another part

let main (a: *[]i32) = loop b = a for i < 2 do let b[i] = a[0] in b
