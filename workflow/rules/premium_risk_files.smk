# The files and settings of premium_risk's jobs, which depend on the lines found in the data.


def series_index(wildcards):
    return SeriesIndex.of(checkpoints.compute_loss_ratios.get(study=wildcards.study).output.series)


def entities_of(wildcards):
    return [wildcards.entity] if wildcards.get("entity") else list(series_index(wildcards).lines)


def methods_of(wildcards):
    return (
        [wildcards.method] if wildcards.get("method") else STUDIES[wildcards.study].chosen_methods
    )


def series_file(wildcards):
    return series_index(wildcards).series_file(wildcards.entity, wildcards.line).as_posix()


def series_files(wildcards):
    index, entity = series_index(wildcards), wildcards.entity
    return [index.series_file(entity, line).as_posix() for line in index.lines[entity]]


def exposure_file(wildcards):
    return series_index(wildcards).exposure_file(wildcards.entity).as_posix()


def exposure_files(wildcards):
    index = series_index(wildcards)
    return [index.exposure_file(entity).as_posix() for entity in index.lines]


def line_settings(step):
    def settings(wildcards):
        name = series_index(wildcards).lines[wildcards.entity][wildcards.line]
        transform = [wildcards.transform] if wildcards.get("transform") else []
        return getattr(STUDIES[wildcards.study], f"for_line_{step}")(name, *transform)

    return settings


def method_settings(step):
    return lambda w: getattr(STUDIES[w.study], f"for_method_{step}")(w.method)


def line_models(model):
    """The files of one model (sarima or network) for a job's entity and method, or for all."""

    def files(wildcards):
        users = TRANSFORMS if model == "sarima" else HYBRIDS
        transforms = dict.fromkeys(TRANSFORMS[m] for m in methods_of(wildcards) if m in users)
        return [
            f"results/{wildcards.study}/models/{entity}/{line}/{model}-{transform}.json"
            for entity in entities_of(wildcards)
            for transform in transforms
            for line in series_index(wildcards).lines[entity]
        ]

    return files


def each_entity(pattern, *needed):
    """One file for each entity, if the `needed` methods all run."""
    return lambda wildcards: [
        pattern.format(study=wildcards.study, entity=entity)
        for entity in entities_of(wildcards)
        if set(needed) <= set(methods_of(wildcards))
    ]


def each_method(pattern):
    """One file for each entity and method of a study."""
    return lambda wildcards: [
        pattern.format(study=wildcards.study, entity=entity, method=method)
        for entity in entities_of(wildcards)
        for method in methods_of(wildcards)
    ]


calibrated_models = each_entity("results/{study}/models/{entity}/calibrated.json", "calibrated")
bridges = each_entity(
    "results/{study}/work/simulations/{entity}/bridge.npz", "calibrated", "sarima"
)
vines = each_method("results/{study}/models/{entity}/vine-{method}.json")
vine_checks = each_method("results/{study}/work/simulations/{entity}/vine-{method}.json")
simulated_losses = each_method("results/{study}/work/simulations/{entity}/losses-{method}.npz")
simulated_books = each_method("results/{study}/work/simulations/{entity}/book-{method}.json")


def line_backtests(wildcards):
    return [
        f"results/{wildcards.study}/work/backtests/{entity}/{line}.json"
        for entity, lines in series_index(wildcards).lines.items()
        for line in lines
    ]


def truth_settings(wildcards):
    sizes = read_resource("known_truth.yaml")
    return sizes | dict(wildcards) | {"panels": sizes["panels"][wildcards.method][wildcards.world]}


def truth_panels(wildcards):
    return [
        f"results/.known_truth/{world}-{method}.csv"
        for method, worlds in read_resource("known_truth.yaml")["panels"].items()
        for world in worlds
    ]
