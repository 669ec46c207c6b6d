// Package rawexpat is the yardstick of the benchmarks: libexpat with empty
// handlers in C, and no code of Xoxa's.
package rawexpat

/*
#cgo pkg-config: expat
#include <expat.h>

static void on_start(void *arg, const char *name, const char **attributes) { (void)arg, (void)name, (void)attributes; }
static void on_end(void *arg, const char *name) { (void)arg, (void)name; }
static void on_text(void *arg, const char *text, int size) { (void)arg, (void)text, (void)size; }

static XML_Parser create(void) {
	XML_Parser parser = XML_ParserCreate(NULL);
	XML_SetElementHandler(parser, on_start, on_end);
	XML_SetCharacterDataHandler(parser, on_text);
	return parser;
}
*/
import "C"

import (
	"errors"
	"io"
	"unsafe"
)

// readSize is the size of Xoxa's own reads.
const readSize = 60 << 10

// Parse reads r straight into Expat's buffer, as Xoxa does.
func Parse(r io.Reader) error {
	parser := C.create()
	defer C.XML_ParserFree(parser)
	for final := C.int(0); final == 0; {
		n, err := r.Read(unsafe.Slice((*byte)(C.XML_GetBuffer(parser, readSize)), readSize))
		if err == io.EOF {
			final = 1
		} else if err != nil {
			return err
		}
		if C.XML_ParseBuffer(parser, C.int(n), final) != C.XML_STATUS_OK {
			return errors.New(C.GoString(C.XML_ErrorString(C.XML_GetErrorCode(parser))))
		}
	}
	return nil
}
