"""Jobs as forks of one process that has imported the libraries, which is most of a small job.

`client` hands a job's script to `server`, which `launch` starts. Where there is no server, the
script runs as it is, and gives the same results.
"""
