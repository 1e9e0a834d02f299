package filelist

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// The options in this file change what the sources mean, so each is obeyed or refused.

const newestLanguage = "1800-2017"

var (
	meaningWithValue = anyOf(`--?(top|top-module|default-language|language|timescale|timescale-override)
		--?(x-assign|x-initial) -s`)
	// joinedValue matches the spellings of other tools, which have the value in the same word.
	joinedValue = regexp.MustCompile(`^[-+](timescale|top)[=+](.+)$`)
	languageFor = regexp.MustCompile(`^\+([\w-]+)ext\+\.?(\w+)\+?$`)
	standard    = anyOf(`1364-(1995|2001|2005) 1800-(2005|2009|2012|2017|2023)`)
	timescale   = anyOf(`(10{0,2}[munpf]?s)?(/10{0,2}[munpf]?s)?`)
	xValues     = map[string]*regexp.Regexp{"x-assign": anyOf(`0 1 fast unique`), "x-initial": anyOf(`0 fast unique`)}
	warningRule = regexp.MustCompile(`^W(error|no)-([A-Z][A-Z\d]*)$`)
	toolMacro   = anyOf(`VERILATOR\w* verilator3? SYSTEMVERILOG SV_COV_\w+ SYNTHESIS YOSYS`)

	languageNames = map[string]string{
		"verilog1995": "1364-1995", "verilog2001": "1364-2001", "systemverilog": newestLanguage,
		"sv": newestLanguage, "sverilog": newestLanguage,
		"g1995": "1364-1995", "g2001": "1364-2001", "g2005": "1364-2005",
		"g2005-sv": "1800-2005", "g2009": "1800-2009", "g2012": "1800-2012",
	}
)

// meaningFlag obeys an option of one word, if it knows it.
func (r *reader) meaningFlag(option string) (known bool, err error) {
	if match := joinedValue.FindStringSubmatch(option); match != nil {
		return true, r.meaningOption(match[1], match[2])
	}
	if match := languageFor.FindStringSubmatch(option); match != nil && match[1] != "lib" {
		return true, r.setLanguage("."+match[2], match[1])
	}
	if !strings.HasPrefix(option, "-") {
		return false, nil
	}
	name := strings.TrimLeft(option, "-")
	rule := warningRule.FindStringSubmatch(name)
	switch {
	case name == "assert", name == "no-assert":
		r.keep("--no-assert", name == "no-assert")
	case name == "relative-includes", name == "no-relative-includes":
		r.keep(RelativeIncludes, name == "relative-includes")
	case name == "timing", name == "binary", name == "no-timing":
		// The simulated board cannot keep delays, so a design that has one is refused.
		r.makeError("STMTDLY", name != "no-timing")
		r.makeError("ASSIGNDLY", name != "no-timing")
	case rule != nil:
		r.makeError(rule[2], rule[1] == "error")
	case strings.HasPrefix(name, "Werror"), strings.HasPrefix(name, "U") && toolMacro.MatchString(name[1:]):
		return true, unsupported(option)
	case strings.HasPrefix(option, "-U") && len(name) > 1:
		r.Defines = slices.DeleteFunc(r.Defines, func(define string) bool {
			return define == name[1:] || strings.HasPrefix(define, name[1:]+"=")
		})
	case languageNames[name] != "":
		if strings.HasPrefix(name, "g1") || name == "g2001" || name == "g2005" {
			r.Languages[".sv"] = newestLanguage // as in Icarus
		}
		return true, r.setLanguage("", name)
	default:
		return false, nil
	}
	return true, nil
}

// meaningOption obeys an option that has a value.
func (r *reader) meaningOption(name, value string) error {
	switch name {
	case "default-language", "language":
		return r.setLanguage("", value)
	case "top", "top-module", "s":
		if value != "slxs_system" && value != "slxs_core" {
			r.warn(fmt.Errorf("the top module %s is not used: the design starts at slxs_system, "+
				"so nothing that %[1]s sets or checks applies", value))
		}
		return nil
	case "x-assign", "x-initial":
		if !xValues[name].MatchString(value) {
			return unsupported("--" + name + " " + value)
		}
		if value != "unique" {
			r.warn(fmt.Errorf("with --%s %s, unknown values are not random, so a fault may stay hidden", name, value))
		}
	default:
		if value == "" || !timescale.MatchString(value) {
			return fmt.Errorf("%q is no timescale, such as 1ns/1ps", value)
		}
	}
	r.VerilatorOptions = append(r.VerilatorOptions, "--"+name, value)
	return nil
}

func (r *reader) setLanguage(extension, language string) error {
	if known := languageNames[language]; known != "" {
		language = known
	}
	if !standard.MatchString(language) {
		return fmt.Errorf("%q is no language, such as 1364-2005 or %s", language, newestLanguage)
	}
	r.Languages[extension] = language
	return nil
}

// makeError also turns the warning on, since most of Verilator's lint is off.
func (r *reader) makeError(warning string, wanted bool) {
	r.keep("-Wwarn-"+warning, wanted)
	r.keep("-Werror-"+warning, wanted)
}

// keep adds an option for Verilator, or takes it back.
func (r *reader) keep(option string, wanted bool) {
	r.VerilatorOptions = slices.DeleteFunc(r.VerilatorOptions, func(old string) bool { return old == option })
	if wanted {
		r.VerilatorOptions = append(r.VerilatorOptions, option)
	}
}
