package job

import (
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/cmd/internal/load"
	"slxs/internal/leak/proof"
	"slxs/internal/leak/witness"
	"slxs/internal/text"
	"slxs/internal/value"
)

// A Secret is one that the user named.
type Secret struct {
	proof.Secret
	// Default means that its present values chose the Bits.
	Default bool
}

func readSecrets(p *load.Program, requests []string) ([]Secret, error) {
	memory := p.Image.Memory()
	var secrets []Secret
	for _, request := range requests {
		secret, err := readSecret(p, memory, request)
		if err == nil {
			err = refuseTwoWidths(secrets, secret)
		}
		if err != nil {
			return nil, err
		}
		if !slices.Contains(secrets, secret) {
			secrets = append(secrets, secret)
		}
	}
	return secrets, nil
}

func readSecret(p *load.Program, memory *slxs.Memory, request string) (Secret, error) {
	name, width, hasWidth := cutWidth(request)
	if name == "" {
		return Secret{}, fmt.Errorf("the secret %q has no name; write NAME or NAME:BITS", request)
	}
	symbol, err := p.Variable(name)
	if err != nil {
		return Secret{}, err
	}
	values := symbol.In(memory)
	if !hasWidth {
		return Secret{Secret: proof.Secret{Symbol: symbol, Bits: proof.DefaultBits(values)}, Default: true}, nil
	}
	bits, err := text.ParseCount(width, 1, slxs.WordBits)
	if err != nil {
		return Secret{}, fmt.Errorf("%q cannot be the bits of %s: %w", width, name, err)
	}
	for i, word := range values {
		if word>>bits != 0 {
			return Secret{}, fmt.Errorf("%s is %s, which does not fit in %s; give more bits, or another value",
				value.WordName(symbol, i), word.Describe(), text.Count(bits, "bit"))
		}
	}
	return Secret{Secret: proof.Secret{Symbol: symbol, Bits: int(bits)}}, nil
}

// cutWidth splits NAME:BITS. A colon inside brackets is left to the name, whose error explains parts.
func cutWidth(request string) (name, width string, found bool) {
	afterBrackets := strings.LastIndexAny(request, ")]") + 1
	rest, width, found := strings.Cut(request[afterBrackets:], ":")
	return strings.TrimSpace(request[:afterBrackets] + rest), strings.TrimSpace(width), found
}

// refuseTwoWidths keeps a given width from being overruled. Of two defaults, the wider counts.
func refuseTwoWidths(earlier []Secret, secret Secret) error {
	for _, other := range earlier {
		overlap := value.Overlap(secret.Symbol, other.Symbol)
		bothDefault := other.Default && secret.Default
		if overlap && other.Bits != secret.Bits && !bothDefault {
			return fmt.Errorf("%s:%d and %s:%d share a word; give each word one width",
				other.Name, other.Bits, secret.Name, secret.Bits)
		}
	}
	return nil
}

// widened raises the default widths to bits. That is not possible if none is lower, or a word would get two widths.
func widened(secrets []Secret, bits int) (wider []Secret, possible bool) {
	for _, secret := range secrets {
		if secret.Default && secret.Bits < bits {
			secret.Bits = bits
			possible = true
		}
		secret.Default = false
		if refuseTwoWidths(wider, secret) != nil {
			return nil, false
		}
		wider = append(wider, secret)
	}
	return wider, possible
}

func spellSecrets(secrets []Secret) []string {
	var requests []string
	for _, secret := range secrets {
		requests = append(requests, fmt.Sprintf("%s:%d", secret.Name, secret.Bits))
	}
	return requests
}

// secretWords lists each word of the secrets once, with its copies.
func secretWords(secrets []Secret, copies []slxs.Copy) []witness.Word {
	var words []witness.Word
	indexOf := map[slxs.Addr]int{}
	for _, secret := range secrets {
		for _, addr := range addressesOf(secret.Symbol) {
			if i, known := indexOf[addr]; known {
				words[i].Bits = max(words[i].Bits, secret.Bits)
				continue
			}
			indexOf[addr] = len(words)
			words = append(words, witness.Word{Addr: addr, Bits: secret.Bits})
		}
	}
	for _, c := range copies {
		source := &words[indexOf[c.From]]
		source.Copies = append(source.Copies, c.Addr)
	}
	return words
}

func addressesOf(symbol slxs.Symbol) []slxs.Addr {
	first, count := symbol.Words()
	addresses := make([]slxs.Addr, count)
	for i := range addresses {
		addresses[i] = first + slxs.Addr(i)
	}
	return addresses
}

// assignments returns those of the user that still matter, and then those that give the secrets these values.
// The copies need their own, since an assignment to a word leaves its copies as they are.
func (c *LeakCheck) assignments(given []string, words []witness.Word, values []slxs.Word) []string {
	var memory slxs.Memory
	var isSecret [slxs.MemoryWords]bool
	for i, word := range words {
		for _, addr := range append([]slxs.Addr{word.Addr}, word.Copies...) {
			memory[addr] = values[i]
			isSecret[addr] = true
		}
	}

	var set []string
	isPublic := func(addr slxs.Addr) bool { return !isSecret[addr] }
	for i, assignment := range given {
		symbol := c.Program.Assigned[i]
		if value.IsBuffer(symbol) || slices.ContainsFunc(addressesOf(symbol), isPublic) {
			set = append(set, assignment)
		}
	}
	for _, secret := range c.Secrets {
		set = append(set, value.Spell(secret.Symbol, secret.In(&memory)))
	}
	for _, copied := range c.Copies {
		if isPublic(copied.Addr) {
			continue
		}
		symbol := slxs.Symbol{Name: c.Program.WordName(copied.Addr), Kind: slxs.Variable, Addr: copied.Addr}
		set = append(set, value.Spell(symbol, symbol.In(&memory)))
	}
	return set
}
