/* What the system offers beyond C99. Feature macros count only ahead of every system header, so
 * this comes first in each file of the runtime, and in a generated program. */
#ifndef WF_PLATFORM_H
#define WF_PLATFORM_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#if defined __unix__ || defined __APPLE__
#define WF_POSIX
#endif

#if defined __SANITIZE_ADDRESS__
#define WF_ADDRESS_SANITIZER
#elif defined __has_feature
#if __has_feature(address_sanitizer)
#define WF_ADDRESS_SANITIZER
#endif
#endif

#endif
