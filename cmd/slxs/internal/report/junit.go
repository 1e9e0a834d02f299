package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/console"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr,omitempty"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`

	elapsed time.Duration
}

// A junitCase has a Failure if it failed, and an Error if it could not run.
type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Skipped *junitProblem `xml:"skipped"`
}

type junitProblem struct {
	Summary string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }

func (s *junitSuite) add(c junitCase, took time.Duration) {
	c.Time = seconds(took)
	s.Cases = append(s.Cases, c)
	s.Tests++
	s.elapsed += took
	if c.Failure != nil {
		s.Failures++
	}
	if c.Error != nil {
		s.Errors++
	}
	if c.Skipped != nil {
		s.Skipped++
	}
}

func (s *junitSuite) encode() ([]byte, error) {
	s.Time = seconds(s.elapsed)
	root := struct {
		XMLName xml.Name `xml:"testsuites"`
		Suite   *junitSuite
	}{Suite: s}
	body, err := xml.MarshalIndent(root, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, body), err
}

// UnfinishedJUnit writes the report that stands until a run writes its own, and stays if it never does.
func UnfinishedJUnit(con *console.Console, name, path string) error {
	suite := junitSuite{Name: name}
	problem := &junitProblem{
		Summary: "the run is unfinished",
		Text:    "The run did not finish: it is still going, it was killed, or its command line was refused.",
	}
	suite.add(junitCase{Class: name, Name: "finish", Error: problem}, 0)
	data, err := suite.encode()
	if err != nil {
		return err
	}
	return con.WriteOutput(path, data)
}

// A junitStream is a suite whose cases are not kept in memory. A nil one does nothing.
type junitStream struct {
	path    string
	totals  junitSuite
	cases   spool
	encoder *xml.Encoder
	last    time.Time
}

func newJUnitStream(name, path string) *junitStream {
	s := &junitStream{path: path, totals: junitSuite{Name: name}, last: time.Now()}
	s.encoder = xml.NewEncoder(&s.cases)
	s.encoder.Indent("    ", "  ")
	return s
}

// add gives a case the time since the one before it.
func (s *junitStream) add(c junitCase) error {
	if s == nil {
		return nil
	}
	return s.addTimed(c, time.Since(s.last))
}

func (s *junitStream) addTimed(c junitCase, took time.Duration) error {
	if s == nil {
		return nil
	}
	s.totals.add(c, took)
	s.last = time.Now()
	timed := s.totals.Cases[0]
	s.totals.Cases = s.totals.Cases[:0]
	return s.encoder.EncodeElement(timed, xml.StartElement{Name: xml.Name{Local: "testcase"}})
}

// finish writes the file. Trouble becomes a case, so that a run that was cut short does not read as clean.
func (s *junitStream) finish(con *console.Console, trouble error) error {
	if s == nil {
		return nil
	}
	defer s.cases.close()
	if errors.Is(trouble, load.ErrReplacesInput) {
		return nil
	}
	if trouble != nil {
		problem := &junitProblem{Summary: "the test did not finish", Text: trouble.Error()}
		if err := s.add(junitCase{Class: s.totals.Name, Name: "finish", Error: problem}); err != nil {
			return err
		}
	}
	frame, err := s.totals.encode()
	if err != nil {
		return err
	}
	const closing = "</testsuite>"
	before, after, _ := strings.Cut(string(frame), closing)
	head, tail := strings.NewReader(before+"\n"), strings.NewReader("\n  "+closing+after)
	return con.CopyOutput(s.path, io.MultiReader(head, s.cases.content(), tail))
}
