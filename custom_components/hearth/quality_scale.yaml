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
    status: exempt
    comment: There is no requirement. The protocol package is bundled, under the same licence.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: There are no conditions beyond those that device classes bring.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: There are no triggers beyond those that device classes bring.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: A relay alone is added untested, because any poll moves its valve.
  test-before-setup:
    status: exempt
    comment: >-
      An entry loads while its device is away, with its entities unavailable, and
      reconnects by itself. Home Assistant's retries of a failed set-up grow too far
      apart to end a Stoker's manual mode as soon as it is back. Refused credentials
      still start reauthentication at once.
  unique-config-entry:
    status: done
    comment: By address or serial port, as none of the devices has a serial number.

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
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: An unplugged probe or blower is usually plugged in again, so the user deletes it.

  # Platinum
  async-dependency: done
  inject-websession: done
  strict-typing: done
