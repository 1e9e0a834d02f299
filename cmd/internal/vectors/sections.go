package vectors

import (
	"slices"
	"strings"
)

const mostParameters = 64

// readHeaders reads up to the next record.
func (r *responseFile) readHeaders() error {
	for {
		l, err := r.lines.next()
		if err != nil {
			return err
		}
		r.lastLine = l.number
		content := withoutComment(l.text)
		if content == "" {
			continue
		}
		if content[0] != '[' {
			r.unread(l)
			return nil
		}
		header, closed := strings.CutSuffix(content[1:], "]")
		if !closed {
			return r.errorf(l.number, "the header %s does not end with ]", quote(content))
		}
		r.enter(strings.TrimSpace(header), l.number)
		if len(r.parameters) > mostParameters {
			return r.errorf(l.number, "the headers pass the limit of %d parameters", mostParameters)
		}
	}
}

// enter takes a header. A name replaces the last name, and a run of parameters replaces the last run.
func (r *responseFile) enter(header string, number int) {
	r.opening, r.shared = true, nil
	if len(r.headers) <= mostListed && !slices.Contains(r.headers, "["+header+"]") {
		r.headers = append(r.headers, "["+header+"]")
	}
	if strings.Contains(header, "=") {
		r.addParameters(header, number)
	} else {
		r.section = header
	}
	if r.wantedLine == 0 && r.wanted != "" && r.inWantedSection() {
		r.wantedLine = number
	}
}

func (r *responseFile) addParameters(header string, number int) {
	if r.stale {
		r.parameters, r.stale = nil, false
	}
	for part := range strings.SplitSeq(header, ",") {
		field, _ := parseField(part, number)
		field.Incidental = true
		r.parameters = slices.DeleteFunc(r.parameters, func(f Field) bool { return f.Name == field.Name })
		r.parameters = append(r.parameters, field)
		if len(r.parameters) > mostParameters {
			return
		}
	}
}

// inWantedSection reports whether the headers in force have each part of the wanted one.
func (r *responseFile) inWantedSection() bool {
	wanted := strings.Trim(r.wanted, "[] ")
	if r.wanted == "" || sameHeader(wanted, r.section) {
		return true
	}
	for part := range strings.SplitSeq(wanted, ",") {
		isPart := func(f Field) bool { return sameHeader(part, strings.TrimSuffix(f.Name+"="+f.Value, "=")) }
		if !sameHeader(part, r.section) && !slices.ContainsFunc(r.parameters, isPart) {
			return false
		}
	}
	return true
}

func sameHeader(a, b string) bool {
	return a != "" && strings.EqualFold(strings.ReplaceAll(a, " ", ""), strings.ReplaceAll(b, " ", ""))
}

func (r *responseFile) noCase() error {
	switch {
	case r.wanted == "":
		return r.errorf(r.lastLine, "the file ends, and has had no case")
	case r.wantedLine > 0:
		return r.errorf(r.wantedLine, "there is no case in the section %s", quote(r.wanted))
	case len(r.headers) == 0:
		return r.errorf(1, "there is no section %s; the file has no [header]", quote(r.wanted))
	}
	return r.errorf(1, "there is no section %s; the file has %s", quote(r.wanted), list(r.headers))
}
