-- ==
-- error: `a` is consumed while another part

let main (a: *[]i32) = a with [0] <- a[1]
