"""Jobs as forks of one process that has imported the libraries, which is most of a small job.

Snakemake runs `python script`. With `launch.job_prefix()` in front, `client` hands the script to
`server`. Where there is no server, the script runs as it is, and gives the same results.
"""
