-- ==
-- error: cannot import `absent`

import "absent"
