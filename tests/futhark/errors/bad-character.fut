-- ==
-- error: unexpected character `\$`

let main = 1 $ 2
