# Snakemake on a Slurm cluster: `scrflow run --profile slurm`. See docs/cluster.md.
executor: slurm
jobs: 100
# A shared file system can be slow to show another node's files.
latency-wait: 60
# Jobs take seconds, so the plugin's usual 40 s between looks would be most of a run.
slurm-init-seconds-before-status-checks: 10
# Brings a job's own error message back from its node.
show-failed-logs: true
