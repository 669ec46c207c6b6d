// Capi is libxoxa.so, when built with -buildmode=c-shared. xoxa.h is its reference.
//
// The twins of Expat's functions are C all the way down to the tap. This Go code
// carries out the calls that take a whole document, through the ordinary Go API.
package main

/*
#cgo CFLAGS: -fexceptions -fvisibility=hidden -fno-plt
#include "calls.h"
#include "launch.h"
*/
import "C"

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"
	"unsafe"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/cmem"
	"github.com/xoxa-xml/xoxa/internal/pace"
)

func init() { pace.KeepProcessorIdle() }

func main() {}

// xoxaGoAwaitStart is the first call from C, which cgo holds back until the runtime is ready.
//
//export xoxaGoAwaitStart
func xoxaGoAwaitStart(opensPoller C.bool) {
	if opensPoller {
		time.Sleep(time.Nanosecond) // the first timer makes the runtime open the descriptors that it keeps
	}
}

// attempt runs a job for C, and turns a panic into an error.
func attempt(job func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v", fault)
		}
	}()
	return job()
}

// attemptPatiently is attempt for a job that may take long. The host's thread
// waits in C, where its signals can reach it.
func attemptPatiently(job func() error) error {
	done := (*C.sem_t)(C.calloc(1, C.sizeof_sem_t))
	if done == nil {
		return xoxa.CodeNoMemory
	}
	defer C.free(unsafe.Pointer(done))
	C.sem_init(done, 0, 0)
	defer C.sem_destroy(done)
	result := make(chan error)
	go func() {
		err := attempt(job)
		C.sem_post(done)
		result <- err
	}()
	C.xoxa_wait_as_host(done)
	return <-result
}

// quickSize is a document that is over in about a millisecond.
const quickSize = 256 << 10

func bytesOf(input C.xoxa_input) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(input.bytes)), input.size)
}

// withInput has a job read the input, and names the file in its error.
func withInput(input C.xoxa_input, job func(io.Reader) error) error {
	if input.path == nil {
		return job(bytes.NewReader(bytesOf(input)))
	}
	file, err := os.Open(C.GoString(input.path))
	if err != nil {
		return err
	}
	defer file.Close()
	err = job(file)
	if fault, ok := errors.AsType[*xoxa.Error](err); ok && fault.Line > 0 {
		return fmt.Errorf("%s:%w", file.Name(), err)
	}
	return err
}

// attempterFor chooses by how long reading the input may take.
func attempterFor(input C.xoxa_input) func(func() error) error {
	if input.path == nil && input.size <= quickSize {
		return attempt
	}
	return attemptPatiently
}

// succeeded reports whether err is nil, and otherwise describes it in out, if that is not nil.
func succeeded(err error, out *C.Xoxa_Error) C.bool {
	if err != nil && out != nil {
		message := unsafe.Slice((*byte)(unsafe.Pointer(&out.message)), len(out.message))
		text := err.Error()
		message[copy(message, bytes.ToValidUTF8([]byte(text[:min(len(text), len(message)-1)]), nil))] = 0
	}
	return err == nil
}

//export xoxaGoDigest
func xoxaGoDigest(input C.xoxa_input, algorithm *C.char, out *C.Xoxa_Digest, errorOut *C.Xoxa_Error) C.bool {
	options := []xoxa.Option{xoxa.WithUnreadHandler(func(xoxa.Unread) { out.unread_count++ })}
	if algorithm != nil {
		name, form, _ := strings.Cut(C.GoString(algorithm), "+")
		options = append(options, xoxa.WithAlgorithms(xoxa.Algorithm(name)), xoxa.WithForm(xoxa.Form(form)))
	}
	return succeeded(attempterFor(input)(func() error {
		return withInput(input, func(r io.Reader) error {
			digest, err := xoxa.Sum(r, options...)
			out.size = C.size_t(cmem.PutDigest(unsafe.Pointer(&out.bytes), unsafe.Pointer(&out.hex), digest.Bytes()))
			return err
		})
	}), errorOut)
}
