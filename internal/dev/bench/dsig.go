//go:build linux

package main

import (
	"fmt"
	"os"
)

// printDSig measures XML-DSig on a federation's metadata, whose signature is the root's first child.
func (l *lab) printDSig(wanted func(string) bool) {
	key, certificate := l.path("dsig-key.pem"), l.path("dsig-cert.pem")
	for _, megabytes := range []int{100, 1000} {
		title := fmt.Sprintf("XML-DSig on metadata of %d MB", megabytes)
		if !wanted(title) {
			continue
		}
		shell(`openssl req -x509 -newkey rsa:3072 -nodes -subj /CN=bench -keyout "$1" -out "$2"`, key, certificate)
		in := l.metadata(megabytes)
		signed := in.path + ".dsig"
		sign := l.command(2, "sign", "--key", key, "--cert", certificate, "-o", signed, in.path)
		sign.run()

		verify := l.command(2, "verify", "--cert", certificate, signed)
		fromPipe := job{args: []string{"sh", "-c", `cat "$2" | "$0" verify --cert "$1"`, l.xoxa, certificate, signed}, cores: 2}
		peer := job{args: []string{"xmlsec1", "verify", "--trusted-pem", certificate, "--id-attr:ID", "EntitiesDescriptor", signed}, cores: 2}
		jobs := []job{verify, fromPipe}
		hasPeer := installed("xmlsec1") && in.size <= maxPeerSize
		if hasPeer {
			jobs = append(jobs, peer)
		}
		seconds := bestTimes(jobs...)
		figures := func(j job) string { return fmt.Sprintf("%.2f s, %.1f MiB", seconds(j), j.peakMemory()) }
		printRow(title+": `xoxa verify --cert`", "≤ 32 MiB", figures(verify))
		printRow(title+": the same from a pipe", "≤ 32 MiB", figures(fromPipe))
		if hasPeer {
			printRow(title+": `xmlsec1 verify`", "≥ 3 times as long", fmt.Sprintf("%s; %.1f times as long", figures(peer), seconds(peer)/seconds(verify)))
		}
		seconds = bestTimes(sign) // apart, since writing would disturb the others
		printRow(title+": `xoxa sign`", "", figures(sign))
		check(os.Remove(in.path))
		check(os.Remove(signed))
	}
}
