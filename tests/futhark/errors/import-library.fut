-- ==
-- error: did you mean `array`\?

import "/futlib/aray"
