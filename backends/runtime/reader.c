/* Buffered input that knows its line and column. */
#include "platform.h"

#include "values.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#ifdef WF_POSIX
#include <unistd.h>
#endif

WfReader wf_reader_of_memory(const void *bytes, size_t length)
{
    const unsigned char *start = bytes;
    const WfReader reader = {
        .next = start, .end = start + length, .end_offset = length, .line = 1, .exhausted = true};
    return reader;
}

WfReader wf_reader_of_standard_input(unsigned char *buffer, size_t size)
{
    WfReader reader = {.next = buffer, .end = buffer, .buffer_size = size, .line = 1};
    reader.buffer = buffer;
    return reader;
}

/* Takes what has come so far, so that a program at a terminal answers once it has its values. */
static size_t wf_receive_input(WfReader *reader, unsigned char *bytes, size_t room)
{
#ifdef WF_POSIX
    ssize_t count = 0;
    do {
        count = read(STDIN_FILENO, bytes, room);
    } while (count < 0 && errno == EINTR);
    reader->system_error = count < 0 ? errno : 0;
    return count < 0 ? 0 : (size_t)count;
#else
    const size_t count = fread(bytes, 1, room, stdin);
    reader->system_error = ferror(stdin) ? errno : 0;
    return count;
#endif
}

bool wf_reader_fill(WfReader *reader, size_t count)
{
    size_t held = (size_t)(reader->end - reader->next);
    while (held < count && !reader->exhausted) {
        memmove(reader->buffer, reader->next, held);
        const size_t received =
            wf_receive_input(reader, reader->buffer + held, reader->buffer_size - held);
        held += received;
        reader->next = reader->buffer;
        reader->end = reader->buffer + held;
        reader->end_offset += received;
        reader->exhausted = received == 0;
    }
    return held >= count;
}

static uint64_t wf_reader_offset(const WfReader *reader)
{
    return reader->end_offset - (uint64_t)(reader->end - reader->next);
}

WfInputPlace wf_reader_place(const WfReader *reader)
{
    const WfInputPlace place = {reader->line, wf_reader_offset(reader) - reader->line_offset + 1};
    return place;
}

int wf_reader_skip_space(WfReader *reader)
{
    bool in_comment = false;
    while (reader->next < reader->end || wf_reader_fill(reader, 1)) {
        const int byte = *reader->next;
        if (byte == '\n') {
            in_comment = false;
            reader->line++;
            reader->line_offset = wf_reader_offset(reader) + 1;
        } else if (byte == '-' && wf_reader_fill(reader, 2) && reader->next[1] == '-') {
            in_comment = true;
        } else if (!in_comment && byte != ' ' && (byte < '\t' || byte > '\r')) {
            return byte;
        }
        reader->next++;
    }
    return EOF;
}

bool wf_reader_fail(WfReader *reader, WfInputPlace place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->message, sizeof reader->message, format, arguments);
    va_end(arguments);
    if (reader->system_error != 0) {
        snprintf(reader->message, sizeof reader->message, "cannot read: %s",
                 strerror(reader->system_error));
    }
    reader->error_place = place;
    return false;
}
