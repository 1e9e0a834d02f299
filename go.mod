module slxs

go 1.25.0

require (
	github.com/marcinbor85/gohex v0.0.0-20210308104911-55fb1c624d84
	github.com/xrash/smetrics v0.0.0-20240521201337-686a1a2994c1
	golang.org/x/text v0.41.0
)
