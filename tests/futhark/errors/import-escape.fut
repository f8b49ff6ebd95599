-- ==
-- error: a path cannot hold escapes

import "a\nb"
