// Package formal embeds the contract that a core is proven against.
package formal

import _ "embed"

// Contract is slxs_contract.v.
//
//go:embed slxs_contract.v
var Contract []byte

// Techmap is techmap.v.
//
//go:embed techmap.v
var Techmap []byte
