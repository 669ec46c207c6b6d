package expat

// #include <expat.h>
import "C"

import (
	"sync"
	"unsafe"
)

// Version returns the name and version of the running library.
func Version() string { return C.GoString(C.XML_ExpatVersion()) }

// Features returns the options that the running library was built with.
func Features() map[string]int64 {
	features := map[string]int64{}
	for f := C.XML_GetFeatureList(); f.feature != C.XML_FEATURE_END; f = (*C.XML_Feature)(unsafe.Add(unsafe.Pointer(f), unsafe.Sizeof(*f))) {
		features[C.GoString(f.name)] = int64(f.value)
	}
	return features
}

// Unfit returns why the running library cannot give correct digests, or "" (note 32).
var Unfit = sync.OnceValue(func() string {
	features := Features()
	if features["sizeof(XML_Char)"] != 1 {
		return "this libexpat was built for wide characters"
	}
	for _, needed := range []string{"XML_DTD", "XML_NS", "XML_CONTEXT_BYTES"} {
		if _, ok := features[needed]; !ok {
			return "this libexpat was built without " + needed
		}
	}
	return ""
})

// ErrorString describes an error code, or returns "" if it is unknown.
func ErrorString(code int) string { return C.GoString(C.XML_ErrorString(C.enum_XML_Error(code))) }

// IsName reports whether Expat takes text, which holds no markup, for a name.
// Asking Expat means that names are judged alike wherever Xoxa must judge them.
func IsName(text string) bool {
	parser := C.XML_ParserCreate(nil)
	if parser == nil {
		return false
	}
	defer C.XML_ParserFree(parser)
	document := "<" + text + "/>"
	return C.XML_Parse(parser, cString(document), C.int(len(document)), 1) == C.XML_STATUS_OK
}

var nameStarts sync.Map // rune to bool

// StartsName reports whether a name may begin with r, which is not ASCII.
func StartsName(r rune) bool {
	known, ok := nameStarts.Load(r)
	if !ok {
		known = IsName(string(r))
		nameStarts.Store(r, known)
	}
	return known.(bool)
}
