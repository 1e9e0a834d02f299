package port

var Choose, Denied = choose, denied
