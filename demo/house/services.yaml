look:
  name: Look at the simulators
  description: Answers with their own state, which Hearth sees only over the wire.
