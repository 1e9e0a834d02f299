package vectors

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"slxs/internal/text"
	"slxs/internal/value"
)

// ErrOnlyResults means that a file has the answers of an ACVP test, and not its questions.
var ErrOnlyResults = errors.New("holds only expected results")

// An acvpFile is the JSON of NIST's ACVP: vector sets, which have groups, which have tests.
type acvpFile struct {
	*lines // for its name and omissions
	wanted *Sections

	tests []acvpTest
	// typed means that some group has a testType, which a file of expected results leaves out.
	typed      bool
	read       int // of tests
	yielded    bool
	passedOver passedOver
	results    *acvpFile // that were joined to it
}

// An acvpTest is a case without the fields that it shares with others.
type acvpTest struct {
	Case
	group *acvpGroup
}

type acvpGroup struct {
	line int
	// properties are its own, and then those of its vector set.
	properties []Field
}

func (g *acvpGroup) property(name string) string { return valueOf(g.properties, name) }

func valueOf(fields []Field, name string) string {
	if i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == name }); i >= 0 {
		return fields[i].Value
	}
	return ""
}

// headers lets a group be chosen by any property, or by its bare direction or type.
func (g *acvpGroup) headers() headers {
	return headers{
		line:       g.line,
		parameters: []Field{{Name: "tgId", Value: g.property("tgId")}},
		preamble:   append([]Field{{Name: g.property("direction")}, {Name: g.property("testType")}}, g.properties...),
	}
}

// newACVP takes one vector set, or an array of them as the protocol sends it.
func newACVP(name string, file io.Reader, wanted *Sections) (*acvpFile, error) {
	root, err := readJSON(name, file)
	if err != nil {
		return nil, err
	}
	a := &acvpFile{lines: &lines{name: name}, wanted: wanted}
	sets := []node{root}
	if root.kind == jsonArray {
		sets = root.children
	}
	for _, set := range sets {
		_, isSet := set.member("testGroups")
		_, isVersion := set.member("acvVersion")
		if isSet {
			err = a.addSet(set)
		} else if !isVersion || len(set.children) > 1 {
			a.omit(set.Line, "element", "with no testGroups")
		}
		if err != nil {
			return nil, err
		}
	}
	if len(a.tests) == 0 {
		return nil, root.errorf("there is no case; ACVP's JSON has testGroups, each with tests")
	}
	return a, nil
}

// objectsIn returns the elements of a member that must be an array of objects.
func objectsIn(parent node, name string) ([]node, error) {
	array, found := parent.member(name)
	if !found {
		return nil, parent.errorf("the group has no %s", name)
	}
	if array.kind != jsonArray {
		return nil, array.errorf("%s is %s, and should be an array", name, array.kind)
	}
	for _, element := range array.children {
		if element.kind != jsonObject {
			return nil, element.errorf("an element of %s is %s, and should be an object", name, element.kind)
		}
	}
	return array.children, nil
}

func (a *acvpFile) addSet(set node) error {
	groups, err := objectsIn(set, "testGroups")
	if err != nil {
		return err
	}
	if len(groups) == 0 {
		a.omit(set.Line, "vector set", "with no group")
	}
	for _, group := range groups {
		if err := a.addGroup(group, set.fieldsBut("testGroups")); err != nil {
			return err
		}
	}
	return nil
}

func (a *acvpFile) addGroup(group node, ofSet []Field) error {
	tests, err := objectsIn(group, "tests")
	if err != nil {
		return err
	}
	own := Case{Fields: group.fieldsBut("tests")}
	g := &acvpGroup{line: group.Line, properties: append(own.Fields, own.lacking(ofSet)...)}
	if len(g.properties) > mostParameters {
		return group.errorf("the group and its vector set pass the limit of %d properties", mostParameters)
	}
	for i := range g.properties {
		g.properties[i].Incidental = true
	}
	a.typed = a.typed || g.property("testType") != ""
	if len(tests) == 0 {
		a.omit(group.Line, "group", "with no case")
	}
	for _, test := range tests {
		id, _ := test.member("tcId")
		if id.Value == "" || id.kind == jsonNull {
			return test.errorf("the case has no tcId")
		}
		id.Incidental = true
		c := Case{Line: id.Line, ID: id.Value, Fields: append(test.fieldsBut("tcId"), id.Field)}
		a.tests = append(a.tests, acvpTest{Case: c, group: g})
	}
	return nil
}

func (a *acvpFile) next() (Case, error) {
	for a.read < len(a.tests) {
		test := a.tests[a.read]
		a.read++
		if h := test.group.headers(); !a.wanted.take(h) {
			a.passedOver.add(record{Case: test.Case, headers: h})
			continue
		}
		a.yielded = true
		c := test.Case
		c.Section = test.group.property("direction")
		c.Fields = slices.Concat(c.Fields, c.lacking(test.group.properties))
		if reason := test.whyNoRun(); reason != "" {
			c.Unfit = c.errorAt(Field{File: a.name, Line: c.Line}, &value.UnfitError{Reason: reason})
		}
		return c, nil
	}
	if !a.yielded {
		return Case{}, a.errorf(1, "there is no section %s; the first group has %s",
			a.wanted.quoted(), list(a.tests[0].group.asHeaders()))
	}
	return Case{}, io.EOF
}

func (g *acvpGroup) asHeaders() []string {
	var all []string
	for _, property := range g.properties {
		all = append(all, property.asHeader())
	}
	return all
}

// whyNoRun explains a test that is not one run on the values that it gives. For any other it returns "".
func (t acvpTest) whyNoRun() string {
	hasData := func(name string) bool {
		return slices.ContainsFunc(t.Fields, func(f Field) bool { return f.Name == name && f.kind != jsonNull })
	}
	switch testType := strings.ToUpper(t.group.property("testType")); {
	case testType == "MCT", testType == "" && hasData("resultsArray"):
		return "this is a Monte Carlo test (MCT), whose results are those of long chains of operations"
	case testType == "LDT", testType == "" && hasData("largeMsg"):
		return "this is a large data test (LDT), whose message is larger than memory"
	}
	return ""
}

func (a *acvpFile) remarks() []error {
	var all []error
	if p := a.passedOver; p.cases > 0 {
		all = append(all, a.errorf(p.firstLine, "not used: %s in other groups: %s",
			text.Count(p.cases, "case"), list(p.names)))
	}
	if a.results != nil {
		all = append(all, a.results.omitted()...)
	}
	return all
}

// JoinResults gives each ACVP prompt the file of expected results that follows it, or else that comes before it.
// It returns the readers that are left. None may have been read from.
func JoinResults(readers []*Reader) ([]*Reader, error) {
	var left []*Reader
	for _, r := range readers {
		if len(left) == 0 {
			left = append(left, r)
			continue
		}
		last := left[len(left)-1]
		var err error
		switch {
		case last.lacksResults() && r.HasOnlyResults():
			err = last.acvp.join(r.acvp)
		case last.HasOnlyResults() && r.lacksResults():
			err = r.acvp.join(last.acvp)
			left[len(left)-1] = r
		default:
			left = append(left, r)
		}
		if err != nil {
			return nil, err
		}
	}
	return left, nil
}

// HasOnlyResults reports whether the file looks like ACVP's expected results.
func (r *Reader) HasOnlyResults() bool { return r.acvp != nil && !r.acvp.typed }

func (r *Reader) lacksResults() bool { return r.acvp != nil && r.acvp.typed && r.acvp.results == nil }

// A testKey tells the tests of a file apart.
type testKey struct{ set, test string }

func (t acvpTest) key() testKey { return testKey{t.group.property("vsId"), t.ID} }

// join adds the fields of results to the tests, which must be the same in both files.
func (a *acvpFile) join(results *acvpFile) error {
	a.results = results
	answers := map[testKey]acvpTest{}
	for _, answer := range results.tests {
		if _, taken := answers[answer.key()]; taken {
			return results.errorf(answer.Line, "tcId %s has results twice", answer.shownID())
		}
		answers[answer.key()] = answer
	}
	for i, test := range a.tests {
		answer, found := answers[test.key()]
		if !found {
			return a.errorf(test.Line, "%s has no results for tcId %s of vsId %s",
				results.name, test.shownID(), quote(test.key().set))
		}
		delete(answers, test.key())
		if err := a.tests[i].add(answer); err != nil {
			return err
		}
	}
	for _, answer := range results.tests {
		if _, unused := answers[answer.key()]; unused {
			return results.errorf(answer.Line, "%s has no tcId %s for these results", a.name, answer.shownID())
		}
	}
	return nil
}

// add takes what is new in answer. What both files say, such as the algorithm and the group, must agree.
func (t *acvpTest) add(answer acvpTest) error {
	known := Case{Fields: slices.Concat(t.Fields, t.lacking(t.group.properties))}
	indices := known.byName()
	for _, field := range slices.Concat(answer.Fields, answer.lacking(answer.group.properties)) {
		same := indices[strings.ToLower(field.Name)]
		if len(same) == 0 {
			t.Fields = append(t.Fields, field)
		} else if other := known.Fields[same[0]]; !strings.EqualFold(other.Value, field.Value) {
			return t.errorAt(field, fmt.Errorf("%s is %s here, and %s at %s:%d, so the files do not belong together",
				field.Name, quote(field.Value), quote(other.Value), other.File, other.Line))
		}
	}
	return nil
}
