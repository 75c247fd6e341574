"""What every kind of experiment tells the plan, the jobs and the report."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from counterflow.config.measurement import Measurement
from counterflow.config.schema import Experiment
from counterflow.experiments.models import prepared
from counterflow.inputs.errors import InputError
from counterflow.inputs.frozen import FrozenFiles, frozen
from counterflow.inputs.validation import Schema
from counterflow.models.contract import Model
from counterflow.models.parameters import Parameters
from counterflow.models.registry import Registered
from counterflow.runs.grid import Grid, with_preset_scale
from counterflow.runs.space import ParameterSpace


class Work(NamedTuple):
    """What a job of an experiment may write into its folder, and what that costs on one core."""

    #: Tables or figures, each of which is written in several formats.
    stems: Sequence[str]
    files: Sequence[str]
    seconds: float
    #: The memory that it needs; a search needs so much for each of its cores.
    megabytes: float = 0
    #: The cores that it can keep busy, if that is more than other jobs can.
    threads: int = 0


class Kind(ABC):
    """A checked experiment. Making one refuses bad input, and imports no numerical library."""

    #: The key of an experiment that chooses this kind, its meaning, and the keys below it.
    key: ClassVar[str] = ""
    meaning: ClassVar[str] = ""
    keys: ClassVar[type[Schema]] = Schema
    #: Those of these keys whose value may be a path.
    file_keys: ClassVar[tuple[str, ...]] = ()

    #: The modules that do its work, with the functions ``make_tables``, ``draw`` and ``findings``.
    tables_module: ClassVar[str]
    figures_module: ClassVar[str]
    findings_module: ClassVar[str] = "counterflow.experiments.findings"
    #: The table whose attributes count the runs and hold the warnings.
    main_table: ClassVar[str]
    #: The keys of the experiment that change its figures, but none of its tables.
    only_drawn: ClassVar[tuple[str, ...]] = ("scale",)
    #: Where a search keeps its runs within the model's folder, if no sweep can use them.
    runs_folder: ClassVar[str] = ""

    def __init__(
        self,
        entries: Sequence[Registered],
        experiment: Experiment,
        seed: int,
        measurements: Mapping[str, Measurement],
        files: FrozenFiles,
    ) -> None:
        self.seed, self.files = seed, files
        #: Its runs, if they are all known in advance. They are then simulated as shards.
        self.planned: Grid | None = None
        #: The measurements that its tables are made from.
        self.measurements: dict[str, Measurement] = {}
        self.warnings: list[str] = []
        self.phases: dict[str, Any] = {}
        bare: dict[str, Any] = {"observables": []} if self.observes_paths(experiment) else {}
        with frozen(files):
            #: Its models, by name.
            self.entries = prepared(entries, experiment.model_copy(update=bare))
            self.space = ParameterSpace(self.entries, experiment.derived)
            is_single = len(self.entries) == 1
            self.experiment = with_preset_scale(self.entry, experiment) if is_single else experiment
            self.check(measurements)
        if experiment.baseline is not None and self.planned is None:
            raise InputError("only a sweep has points to compare. Remove it.", ("baseline",))

    def observes_paths(self, experiment: Experiment) -> bool:
        """Whether its observables see a run's paths afterwards, so that the models go without."""
        return False

    @property
    def entry(self) -> Registered:
        """The model of an experiment that has just one."""
        (entry,) = self.entries.values()
        return entry

    @property
    def model(self) -> Model:
        return self.entry.model

    def parameters(self, values: Mapping[str, Any], model: str = "") -> Parameters:
        """A point of a model, with every file as it was when the experiment was checked."""
        with frozen(self.files):
            return self.space.point(model or self.model.name, values)

    @abstractmethod
    def check(self, measurements: Mapping[str, Measurement]) -> None:
        """Refuse what cannot be run. ``measurements`` are those that the experiment may name."""

    @abstractmethod
    def resolved(self) -> dict[str, Any]:
        """The experiment's keys, with every value in its type and every default filled in."""

    @abstractmethod
    def identity(self) -> object:
        """A JSON value that changes with the runs, also where the config stays the same."""

    @abstractmethod
    def table_work(self, slowness: float) -> Work:
        """``slowness`` is how much longer than its own estimate the model takes here."""

    @abstractmethod
    def figure_work(self) -> Work: ...

    def file_contents(self) -> list[str]:
        """What the files that it reads hold, wherever they lie and whatever their line ends."""
        return [text.replace("\r\n", "\n") for text in self.files.values() if text is not None]
