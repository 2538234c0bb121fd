"""What the features run in a worker: functions of an `Analysis`, which load no lsprotocol."""
