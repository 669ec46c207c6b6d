package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/dsig"
	"github.com/xoxa-xml/xoxa/signature"
)

func jsonReport(file string, report *signature.Report, err error) string {
	line := struct {
		File string `json:"file"`
		*signature.Report
		Error string `json:"error,omitempty"`
	}{File: file, Report: report}
	if err != nil {
		line.Error = describe(file, err)
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(line) // nothing in it can fail to encode
	return text.String()
}

func plainReport(file string, report *signature.Report, err error) string {
	var text strings.Builder
	file = printable(file)
	for _, s := range report.Signatures {
		if s.Line > 0 {
			fmt.Fprintf(&text, "%s:%d: %s\n", file, s.Line, describeResult(s))
		} else {
			fmt.Fprintf(&text, "%s: detached: %s\n", file, describeResult(s))
		}
	}
	for _, reference := range report.Unread {
		fmt.Fprintf(&text, "%s: note: the entity %s was not read, and is not covered\n", file, reference)
	}
	for _, note := range report.Notes {
		fmt.Fprintf(&text, "%s: note: %s\n", file, note)
	}
	verdict := "OK: intact, not authenticated"
	if report.Authenticated {
		verdict = "OK: signed by a given key"
	}
	if report.Parts != nil {
		verdict += ", but only in the parts that are listed as good"
	}
	if err != nil {
		verdict = "FAILED"
	}
	fmt.Fprintf(&text, "%s: %s\n", file, verdict)
	return text.String()
}

func describeResult(s signature.Result) string {
	text := strings.ReplaceAll(string(s.Status), "-", " ")
	if s.Status == signature.StatusGood && !s.Counts {
		text = "ignored, as anyone can make one"
	}
	switch {
	case s.Algorithm == dsig.Algorithm:
		text += ": XML-DSig signature"
	case s.Algorithm == signature.OpenPGP:
		text += ": OpenPGP signature"
	case s.Status == signature.StatusGood || s.Status == signature.StatusBad:
		text += ": " + s.Algorithm + " digest"
	default:
		text += ": signature"
	}
	if s.Covers == "/" {
		text += " of the whole document"
	} else if s.Covers != "" {
		text += " of " + s.Covers
	}
	if s.Form != "" && s.Form != xoxa.FormNormal {
		text += " in " + string(s.Form)
	}
	if s.Signer != "" {
		text += fmt.Sprintf(" by %q", s.Signer)
	}
	if s.Fingerprint != "" {
		text += ", key " + s.Fingerprint
	}
	if !s.Time.IsZero() {
		text += ", dated " + s.Time.Format(time.DateTime) + " UTC"
	}
	if s.Detail != "" {
		text += " (" + s.Detail + ")"
	}
	return text
}
