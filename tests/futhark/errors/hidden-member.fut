-- ==
-- error: unknown name `m\.secret`

module m = {local let secret = 1}
let main = m.secret
