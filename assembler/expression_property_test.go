package assembler

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"slxs/assembler/internal/exact"
)

// The binary operators as docs/guide/language.md lists them, loosest first.
var documentedLevels = [][]string{
	{"||"}, {"&&"}, {"==", "!=", "<", "<=", ">", ">="}, {"|"}, {"^"}, {"&"}, {"<<", ">>"}, {"+", "-"}, {"*", "/", "%"},
}

// A sample is an expression with no more parentheses than it needs. Its value is nil if it must be refused.
type sample struct {
	text  string
	level int
	value *big.Int
}

func (s sample) atLevel(level int) string {
	if s.level < level {
		return "(" + s.text + ")"
	}
	return s.text
}

func randomLiteral(random *rand.Rand) sample {
	edges := []uint{0, 1, 2, 3, 5, 8, 17, 31, 32, 63, 64, 128, 511}
	value := new(big.Int).Lsh(big.NewInt(1), edges[random.IntN(len(edges))])
	value.Add(value, big.NewInt(random.Int64N(3)-1))
	format := []string{"%d", "0x%x", "0b%b"}[random.IntN(3)]
	literal := sample{text: fmt.Sprintf(format, value), level: len(documentedLevels), value: value}
	switch random.IntN(6) {
	case 0:
		literal.text = "-" + literal.text
		value.Neg(value)
	case 1:
		literal.text = "~" + literal.text
		value.Not(value)
	}
	return literal
}

func randomSample(random *rand.Rand, depth int) sample {
	if depth == 0 {
		return randomLiteral(random)
	}
	level := random.IntN(len(documentedLevels))
	op := documentedLevels[level][random.IntN(len(documentedLevels[level]))]
	x, y := randomSample(random, random.IntN(depth)), randomSample(random, random.IntN(depth))
	value := bigResult(op, x.value, y.value)
	if value != nil && value.BitLen() > exact.MaxBits {
		value = nil
	}
	return sample{text: x.atLevel(level) + " " + op + " " + y.atLevel(level+1), level: level, value: value}
}

func bigTruth(holds bool) *big.Int {
	if holds {
		return big.NewInt(1)
	}
	return big.NewInt(0)
}

func bigResult(op string, x, y *big.Int) *big.Int {
	if x != nil && (op == "||" && x.Sign() != 0 || op == "&&" && x.Sign() == 0) {
		return bigTruth(x.Sign() != 0)
	}
	if x == nil || y == nil {
		return nil
	}
	z := new(big.Int)
	switch op {
	case "||", "&&":
		return bigTruth(y.Sign() != 0)
	case "<<", ">>":
		if y.Sign() < 0 || y.Cmp(big.NewInt(exact.MaxBits)) > 0 {
			return nil
		}
		return map[string]func(*big.Int, uint) *big.Int{"<<": z.Lsh, ">>": z.Rsh}[op](x, uint(y.Int64()))
	case "/", "%":
		if y.Sign() == 0 {
			return nil
		}
	}
	arithmetic := map[string]func(x, y *big.Int) *big.Int{
		"+": z.Add, "-": z.Sub, "*": z.Mul, "/": z.Quo, "%": z.Rem, "&": z.And, "^": z.Xor, "|": z.Or,
	}
	if apply, ok := arithmetic[op]; ok {
		return apply(x, y)
	}
	order := x.Cmp(y)
	comparisons := map[string]bool{
		"==": order == 0, "!=": order != 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0,
	}
	return bigTruth(comparisons[op])
}

func TestExpressionsAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var sound strings.Builder
	refused := 0
	for range 5000 {
		s := randomSample(random, 4)
		if s.value != nil {
			fmt.Fprintf(&sound, "_ASSERT, (%s) == %d;\n", s.text, s.value)
		} else if refused < 100 {
			refused++
			if errorOf("_main:\nX = "+s.text) == "" {
				t.Errorf("%s is not refused", s.text)
			}
		}
	}
	assemble(t, sound.String()+"_main:")
}
