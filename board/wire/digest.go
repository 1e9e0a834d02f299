package wire

import "slxs"

// A Digest is a running signature or a memory hash, as rtl/slxs_digest.v computes them.
// It guards against faults, not against an adversary.
type Digest uint64

func (d Digest) add(data uint64) Digest {
	d ^= d << 13
	d ^= d >> 7
	d ^= d << 17
	return d ^ Digest(data)
}

// Sign returns the signature after one more instruction.
func (d Digest) Sign(addr slxs.Addr, value slxs.Word, next slxs.Addr) Digest {
	return d.add(uint64(value)<<32 | uint64(addr)<<16 | uint64(next))
}

// HashWords returns what a Hash command gives for a range that holds these words.
func HashWords(words []slxs.Word) Digest {
	hash := Digest(1)
	for _, word := range words {
		hash = hash.add(uint64(word))
	}
	return hash
}
