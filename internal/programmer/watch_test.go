package programmer

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestWordsAreShownAsPlainText(t *testing.T) {
	var shown []string
	words := &transcript{say: func(line string) { shown = append(shown, line) }, lastStep: -1}
	fmt.Fprint(words, "\x1b[2J\x1b]0;title\a\x1b[31mred\x1b[0m\tand\b\x00 \x9b\r\n")
	for percent := range 21 {
		fmt.Fprintf(words, "\rDownload %d%%", percent)
	}
	fmt.Fprint(words, "\nno line end")
	words.finish()
	want := []string{"red and\ufffd\ufffd \ufffd", "Download 0%", "Download 10%", "Download 20%", "no line end"}
	if !slices.Equal(shown, want) {
		t.Errorf("got %q, want %q", shown, want)
	}
}

func TestOnlyNewWordsAreProgress(t *testing.T) {
	const stalled, endless = "made no progress for 30 s", "did not end within 900 s"
	for name, c := range map[string]struct {
		print func(step int) string
		want  string
	}{
		"silence":           {func(int) string { return "" }, stalled},
		"one line again":    {func(int) string { return "retrying\n" }, stalled},
		"a bar that stands": {func(int) string { return "\rDownload 4%" }, stalled},
		"a spinner":         {func(step int) string { return "\rwaiting " + `|/-\`[step%4:][:1] }, stalled},
		"a bar that moves":  {func(step int) string { return fmt.Sprintf("\r%d bytes", step) }, endless},
		"dots":              {func(int) string { return "." }, endless},
	} {
		synctest.Test(t, func(t *testing.T) {
			ctx, stop := context.WithCancel(t.Context())
			words := &transcript{say: func(string) {}}
			go func() {
				for step := 0; ctx.Err() == nil; step++ {
					fmt.Fprint(words, c.print(step))
					time.Sleep(700 * time.Millisecond)
				}
			}()
			if err := awaitStall(ctx, words, Patience); !strings.Contains(fmt.Sprint(err), c.want) {
				t.Errorf("%s: got %v, want %q", name, err, c.want)
			}
			stop()
			time.Sleep(time.Second)
		})
	}
}
