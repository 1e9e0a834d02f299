package bitstream

// Rate returns the clock and the baud rate of the image, if it meets timing. It runs no tool.
func (o Options) Rate() (clockHz, baud int, err error) {
	d, err := o.design()
	if err != nil {
		return 0, 0, err
	}
	return d.clock.hz, d.Baud, nil
}
