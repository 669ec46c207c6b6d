package signature

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xoxa-xml/xoxa"
)

const (
	// OpenPGP is the name of the one algorithm that is not a digest.
	OpenPGP = "pgp"

	wholeTarget   = "/"
	elementTarget = "following::*[1]"

	xmlSpace = " \t\r\n"
)

// An instruction is what a signature PI says.
type instruction struct {
	algorithm string    // in lower case, without a known form
	form      xoxa.Form // empty if the PI names one that is unknown
	content   string
	ofElement bool
}

func (i instruction) String() string {
	target := ""
	if i.ofElement {
		target = " target='" + elementTarget + "'"
	}
	algorithm := i.algorithm
	if isStrict(i.form) {
		algorithm += "+" + string(i.form)
	}
	return fmt.Sprintf("<?signature algorithm='%s' content='%s'%s?>", algorithm, i.content, target)
}

// parseInstruction reads a signature PI's data. An error makes the PI malformed.
func parseInstruction(data string) (instruction, error) {
	pairs, err := parsePairs(data)
	if err != nil {
		return instruction{}, err
	}
	i := instruction{algorithm: lowerASCII(pairs["algorithm"])}
	content, hasContent := pairs["content"]
	if armor, ok := pairs["armor"]; ok {
		if _, hasAlgorithm := pairs["algorithm"]; hasContent || hasAlgorithm && i.algorithm != OpenPGP {
			return i, errors.New("armor stands for algorithm='pgp' and content, so they are given twice")
		}
		i.algorithm, content, hasContent = OpenPGP, armor, true
	}
	if !hasContent {
		return i, errors.New("it has no content")
	}
	target, hasTarget := pairs["target"]
	if hasTarget && target != wholeTarget && target != elementTarget {
		return i, fmt.Errorf("the target %.40q is neither %s nor %s", target, wholeTarget, elementTarget)
	}
	i.content, i.ofElement = content, target == elementTarget
	if algorithm, suffix, hasForm := strings.Cut(i.algorithm, "+"); !hasForm {
		i.form = xoxa.FormNormal
	} else if isStrict(xoxa.Form(suffix)) {
		i.algorithm, i.form = algorithm, xoxa.Form(strings.Clone(suffix))
	}
	return i, nil
}

// lowerASCII changes only A to Z. strings.ToLower would also turn the Kelvin sign into k.
func lowerASCII(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, text)
}

func parsePairs(data string) (map[string]string, error) {
	pairs := map[string]string{}
	for data = strings.Trim(data, xmlSpace); data != ""; {
		key, rest, hasEquals := strings.Cut(data, "=")
		key, rest = strings.TrimRight(key, xmlSpace), strings.TrimLeft(rest, xmlSpace)
		if !hasEquals || key == "" || strings.ContainsAny(key, xmlSpace+`'"`) {
			return nil, fmt.Errorf("key='value' was expected at %.40q", data)
		}
		if rest == "" || rest[0] != '\'' && rest[0] != '"' {
			return nil, fmt.Errorf("the value of %.40q is not in quotes", key)
		}
		value, rest, closed := strings.Cut(rest[1:], rest[:1])
		if !closed {
			return nil, fmt.Errorf("the value of %.40q has no closing quote", key)
		}
		if _, repeated := pairs[key]; repeated {
			return nil, fmt.Errorf("the key %.40q is repeated", key)
		}
		pairs[key] = value
		if data = strings.TrimLeft(rest, xmlSpace); data != "" && data == rest {
			return nil, fmt.Errorf("no white space follows the value of %.40q", key)
		}
	}
	return pairs, nil
}
