-- ==
-- error: importing `import-cycle` closes a cycle of imports

import "import-cycle"
