//go:build linux

package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A curve has a time in seconds for each of the first sizes of a series.
type curve struct {
	title, color string
	job          func(*input) job
	peer         string
	seconds      []float64
}

func (l *lab) curves(series []*input) []curve {
	curves := slices.DeleteFunc([]curve{
		{title: "xmlsec1 verify", color: "#cc79a7", job: l.xmlsec, peer: "xmlsec1"},
		{title: "xmllint --c14n | sha256sum", color: "#e69f00", job: canonicalize, peer: "xmllint"},
		{title: "encoding/xml tokens", color: "#009e73", job: inGo("EncodingXML", 2)},
		{title: "xoxa digest", color: "#0072b2", job: l.digest(2)},
		{title: "raw Expat", color: "#555555", job: l.raw},
	}, func(c curve) bool { return c.peer != "" && !installed(c.peer) })
	for _, in := range series {
		var jobs []job
		var measured []*curve
		for i := range curves {
			if c := &curves[i]; c.peer == "" || in.size <= maxPeerSize {
				jobs, measured = append(jobs, c.job(in)), append(measured, c)
			}
		}
		seconds := bestTimes(jobs...)
		for i, c := range measured {
			c.seconds = append(c.seconds, seconds(jobs[i]))
		}
	}
	return curves
}

// drawPlot returns an SVG with two logarithmic axes, on which a constant ratio is a constant gap.
func drawPlot(series []*input, curves []curve) string {
	const left, right, top, bottom = 60.0, 460.0, 20.0, 320.0
	var times []float64
	for _, c := range curves {
		times = append(times, c.seconds...)
	}
	lowest, highest := math.Floor(math.Log10(slices.Min(times))), math.Ceil(math.Log10(slices.Max(times)))
	first, last := math.Log10(float64(series[0].size))-0.1, math.Log10(float64(series[len(series)-1].size))+0.1
	x := func(in *input) float64 { return left + (right-left)*(math.Log10(float64(in.size))-first)/(last-first) }
	y := func(seconds float64) float64 {
		return bottom - (bottom-top)*(math.Log10(seconds)-lowest)/(highest-lowest)
	}

	var svg strings.Builder
	draw := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	draw(`<svg xmlns="http://www.w3.org/2000/svg" width="680" height="370" font-family="sans-serif" font-size="13">`)
	draw(`<rect width="680" height="370" fill="white"/>`)
	for power := lowest; power <= highest; power++ {
		seconds := math.Pow(10, power)
		draw(`<path d="M%g %.1fH%g" stroke="#ddd"/>`, left, y(seconds), right)
		draw(`<text x="%g" y="%.1f" text-anchor="end">%g s</text>`, left-8, y(seconds)+4, seconds)
	}
	for _, in := range series {
		draw(`<text x="%.1f" y="%g" text-anchor="middle">%.0f</text>`, x(in), bottom+18, float64(in.size)/1e6)
	}
	draw(`<text x="%g" y="%g" text-anchor="middle">size of the generated document, MB</text>`, (left+right)/2, bottom+40)
	for i, c := range curves {
		var points []string
		for j, seconds := range c.seconds {
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(series[j]), y(seconds)))
			draw(`<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, x(series[j]), y(seconds), c.color)
		}
		draw(`<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5"/>`, strings.Join(points, " "), c.color)
		draw(`<text x="%g" y="%g" fill="%s">%s</text>`, right+16, top+30+22*float64(i), c.color, c.title)
	}
	draw(`</svg>`)
	return svg.String()
}
