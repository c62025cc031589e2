# Our own reading of Home Assistant's rules. Only Home Assistant awards a grade, and
# only to the integrations that it ships.
rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands:
    status: done
    comment: The icon is in brand/, as for any custom integration.
  common-modules: done
  config-flow-test-coverage: done
  config-flow: done
  dependency-transparency:
    status: todo
    comment: >-
      The protocol package is bundled, under the same licence. The rule wants it on PyPI,
      built by a public pipeline, and the project has no public repository yet.
  docs-actions: done
  docs-conditions: done
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: A relay alone is added untested, because any poll moves its valve.
  test-before-setup:
    status: todo
    comment: >-
      An entry loads while its device is away, with its entities unavailable, and
      reconnects by itself. Home Assistant's retries of a failed set-up grow too far
      apart to end a Stoker's manual mode as soon as it is back, and an entry that is
      not loaded cannot tell anyone that its device is gone. Refused credentials
      still start reauthentication at once.
  unique-config-entry:
    status: todo
    comment: >-
      No device has a serial number. An address, a serial port, a Stoker's probes and a
      strip are each refused a second time, but one server with different strips, or one
      serial gateway, can still be added under two host names.

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: todo
    comment: The project has no public repository yet, and so no code owner to name.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: done
    comment: For HomeController. The other families have no credentials.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery-update-info:
    status: exempt
    comment: Nothing is discovered.
  discovery:
    status: exempt
    comment: >-
      No announcement, host name or USB ID is known that marks any of these devices,
      and probing a serial port can reset whatever is on it.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: done
    comment: >-
      Probes and blowers appear by themselves. Nothing lists strips, and a relay that
      is overheard may be a neighbour's, so the user adds those.
  entity-category:
    status: done
    comment: >-
      What an action on an area must not reach has a category: a relay's LED, a strip's
      Run program, and a Stoker's manual mode and blower switches.
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues:
    status: done
    comment: >-
      Repairs are for the set-up, and for a fire that Hearth has had to leave. Other
      trouble is an alert. A changed certificate or device ID has a flow that mends it.
  stale-devices:
    status: done
    comment: An unplugged probe or blower is usually plugged in again, so the user deletes it.

  # Platinum
  async-dependency: done
  inject-websession: done
  strict-typing: done
