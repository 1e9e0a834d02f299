package tvla

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"

	"slxs/internal/text"
)

// The picture's measures, in pixels.
const (
	pictureWidth, pictureHeight = 960, 400
	plotLeft, plotRight         = 64, pictureWidth - 72
	plotTop, plotBottom         = 124, pictureHeight - 48
	labelsApart                 = 13
)

const (
	quietColour, leakColour = "#2563a8", "#c62828"
	gridColour, textColour  = "#dddddd", "#333333"
)

// picture returns an SVG of the greatest |t| in each clock.
func picture(title string, result *Result) []byte {
	greatest := 0.0
	for _, t := range result.Peaks {
		greatest = max(greatest, math.Abs(t))
	}
	// The axis reaches past the threshold, but not so far that a lone peak flattens all else.
	const leastReach, mostReach = 1.3, 16
	reach := max(leastReach*result.Threshold, min(greatest, mostReach*result.Threshold))
	tStep := roundStep(reach / 5)
	top := math.Ceil(reach/tStep) * tStep
	x := func(clock int) float64 { return plotLeft + (plotRight-plotLeft)*float64(clock)/float64(result.Clocks) }
	y := func(t float64) float64 { return plotBottom - (plotBottom-plotTop)*min(t, top)/top }

	var out bytes.Buffer
	line := func(x1, y1, x2, y2 float64, style string) {
		fmt.Fprintf(&out, `<path d="M%.1f %.1fL%.1f %.1f" %s/>`+"\n", x1, y1, x2, y2, style)
	}
	write := func(x, y float64, style, words string) {
		words = html.EscapeString(text.Printable(words))
		fmt.Fprintf(&out, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, style, words)
	}
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" `+
		`font-size="12" fill="%s">`+"\n", pictureWidth, pictureHeight, textColour)
	out.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	write(plotLeft, 22, `font-size="15" font-weight="bold"`, title)
	caption := "The greatest |t| of any signal in each clock, from " + text.Count(result.Traces, "trace")
	if greatest > top {
		caption += fmt.Sprintf("; peaks are cut at %.0f", top)
	}
	write(plotLeft, 40, "", caption)

	const grid = `stroke="` + gridColour + `"`
	for t := 0.0; t <= top; t += tStep {
		line(plotLeft, y(t), plotRight, y(t), grid)
		write(plotLeft-8, y(t)+4, `text-anchor="end"`, fmt.Sprint(t))
	}
	write(16, y(top/2), "", "|t|")
	for clock := 0; clock <= result.Clocks; clock += max(1, int(roundStep(float64(result.Clocks)/8))) {
		write(x(clock), plotBottom+18, `text-anchor="middle"`, fmt.Sprint(clock))
	}
	write((plotLeft+plotRight)/2, pictureHeight-10, `text-anchor="middle"`, "clocks of the measured part")

	for _, label := range spaced(result.Labels, x) {
		at := x(label.Clock)
		line(at, plotTop-4, at, plotBottom, grid)
		const longestLabel = 11
		slanted := fmt.Sprintf(`transform="rotate(-60 %.1f %d)" font-size="11"`, at+3, plotTop-6)
		write(at+3, plotTop-6, slanted, text.Clip(label.Name, longestLabel))
	}

	// A column shows the greatest t of its clocks, so that no peak is lost.
	columns := min(result.Clocks, plotRight-plotLeft)
	for column := range columns {
		first, end := column*result.Clocks/columns, (column+1)*result.Clocks/columns
		t := max(slices.Max(result.Peaks[first:end]), -slices.Min(result.Peaks[first:end]))
		colour := quietColour
		if t > result.Threshold {
			colour = leakColour
		}
		const bar = `<rect x="%.1f" y="%.1f" width="%.2f" height="%.1f" fill="%s" shape-rendering="crispEdges"/>`
		fmt.Fprintf(&out, bar+"\n", x(first), y(t), x(end)-x(first), y(0)-y(t), colour)
	}
	line(plotLeft, y(result.Threshold), plotRight, y(result.Threshold), `stroke="black" stroke-dasharray="6 4"`)
	write(plotRight+6, y(result.Threshold)-2, "", "threshold")
	write(plotRight+6, y(result.Threshold)+11, "", fmt.Sprintf("%.1f", result.Threshold))
	out.WriteString("</svg>\n")
	return out.Bytes()
}

// roundStep returns the next of 1, 2, 5, 10, 20 and so on.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(max(least, 1))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

// spaced returns the labels that there is room for. Those that are passed less often come first, as they mark the
// program's parts, and the others its loops.
func spaced(labels []Label, x func(clock int) float64) (shown []Label) {
	const mostPasses = 16
	passes := map[string]int{}
	for _, label := range labels {
		passes[label.Name]++
	}
	rareFirst := slices.Clone(labels)
	slices.SortStableFunc(rareFirst, func(a, b Label) int { return passes[a.Name] - passes[b.Name] })
	for _, label := range rareFirst {
		crowds := func(other Label) bool {
			isRepeat := other.Name == label.Name && passes[label.Name] > mostPasses
			return isRepeat || math.Abs(x(other.Clock)-x(label.Clock)) < labelsApart
		}
		if !slices.ContainsFunc(shown, crowds) {
			shown = append(shown, label)
		}
	}
	return shown
}
