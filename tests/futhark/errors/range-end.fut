-- ==
-- error: expected `\.\.\.`, `\.\.<` or `\.\.>`

let main = [1..5]
