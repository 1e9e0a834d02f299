package main

import (
	"encoding/xml"
	"fmt"
	"strings"
	"time"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`

	elapsed time.Duration
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// add records a test called "group/name". failure is "" for a pass, and err is set if it could not run.
func (s *junitSuite) add(name string, took time.Duration, failure string, err error) {
	problem := func(text string) *junitProblem {
		first, _, _ := strings.Cut(text, "\n")
		return &junitProblem{first, text}
	}
	group, name, _ := strings.Cut(name, "/")
	c := junitCase{Class: group, Name: name, Time: fmt.Sprintf("%.3f", took.Seconds())}
	if err != nil {
		c.Error = problem(err.Error())
		s.Errors++
	} else if failure != "" {
		c.Failure = problem(failure)
		s.Failures++
	}
	s.Cases, s.Tests, s.elapsed = append(s.Cases, c), s.Tests+1, s.elapsed+took
}

func (s *junitSuite) encode() ([]byte, error) {
	s.Time = fmt.Sprintf("%.3f", s.elapsed.Seconds())
	body, err := xml.MarshalIndent(struct {
		XMLName xml.Name `xml:"testsuites"`
		Suite   *junitSuite
	}{Suite: s}, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, body), err
}
