package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

// A formFlag is the value of --form. It is empty if the flag was not given.
type formFlag struct{ xoxa.Form }

func addFormFlag(command *cobra.Command, usage string) *formFlag {
	f := new(formFlag)
	choices := strings.ReplaceAll(strings.Trim(fmt.Sprint(xoxa.Forms()), "[]"), " ", ", ")
	command.Flags().Var(f, "form", usage+": "+choices)
	completeWith(command, "form", xoxa.Forms()...)
	return f
}

func (*formFlag) Type() string     { return "string" }
func (f *formFlag) String() string { return string(f.Form) }

func (f *formFlag) Set(name string) (err error) {
	f.Form, err = xoxa.ParseForm(name)
	return err
}

func (f *formFlag) isGiven() bool { return f.Form != "" }

func (f *formFlag) orNormal() xoxa.Form { return cmp.Or(f.Form, xoxa.FormNormal) }

func (f *formFlag) option() xoxa.Option { return xoxa.WithForm(f.orNormal()) }
