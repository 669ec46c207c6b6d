package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa/internal/atomicfile"
)

const stdoutDescriptor = 1

// prepareOutput checks --output and --in-place before any command that has them runs.
func prepareOutput(command *cobra.Command, files []string) error {
	flags := command.Flags()
	output := flags.Lookup("output")
	if output == nil {
		return nil
	}
	inputsRead.start(command)
	if inPlace, _ := flags.GetBool("in-place"); inPlace { // It is false for a command without that flag.
		for _, file := range files {
			if err := checkReplaceable(file); err != nil {
				return err
			}
		}
	}
	if !output.Changed {
		return nil
	}
	if output.Value.String() == "" {
		return errors.New("--output needs a file name, or - for standard output")
	}
	if descriptor, ok := atomicfile.Descriptor(output.Value.String()); ok && descriptor == stdoutDescriptor {
		return output.Value.Set(stdinName)
	}
	return nil
}

// checkReplaceable refuses a file that cannot be edited in place. Opening a FIFO to find that out could wait for ever.
func checkReplaceable(file string) error {
	info, err := os.Stat(file)
	if file == stdinName || err != nil {
		return nil // The command itself reports these.
	}
	if _, isDescriptor := atomicfile.Descriptor(file); isDescriptor || !info.Mode().IsRegular() {
		return fmt.Errorf("--in-place needs the name of a regular file, which %s is not", printable(file))
	}
	return nil
}

// output calls write to produce the named file, all of it or nothing. Without a name, it writes to standard output.
func (c *console) output(name string, write func(io.Writer) error) error {
	if err := inputsRead.checkOutput(name); err != nil {
		return err
	}
	writeAndCheck := func(w io.Writer) error {
		if err := write(w); err != nil {
			return err
		}
		return inputsRead.checkOutput(name) // Only now are the document's entities known.
	}
	if name == "" || name == stdinName {
		c.mutex.Lock()
		c.progress.resultsStreaming = c.progress.sharesTerminal
		c.mutex.Unlock()
		return writeAndCheck(c)
	}
	onInterrupt(atomicfile.Abandon)
	return atomicfile.Write(name, writeAndCheck)
}
