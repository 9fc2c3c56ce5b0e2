package umwelt.world.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;

/** What a user is told about a mistake with space, lives or links. See {@link LivingFiles}. */
class LivingMistakesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          none  | cell number grass                                | a.world:2: a variable of cells needs a space
          none  | the agent moves north                            | a.world:2: a move needs a space
          none  | the agent starts at cell(1, 1)                   | a.world:2: a start on a cell needs a space
          none  | the agent keeps its cell                         | a.world:2: "the agent keeps its cell" needs a grid
          none  | measure m: count(others within 2)                | a.world:2: "within" needs a space
          none  | measure m: count(empty cells)                    | a.world:2: a group of cells needs a space
          none  | measure m: x                                     | a.world:2: "x" needs a space
          none  | x changes by 1                                   | a.world:2: "x" needs a space
          none  | measure m: wall to the north                     | a.world:2: "wall" needs a space
          none  | number g; measure m: g to the north              | a.world:3: a value of a cell needs a space
          none  | the agent has a child, with cell = 3             | a.world:2: a child's cell needs a space
          plane | cell number grass                                | a.world:2: a variable of cells needs a grid, and this world.space is a plane
          plane | the agent moves north                            | a.world:2: a move needs a grid
          plane | measure m: count(others beside)                  | a.world:2: "beside" needs a grid
          plane | measure m: mark                                  | a.world:2: "mark" needs a grid
          plane | the agent keeps its cell                         | a.world:2: "the agent keeps its cell" needs a grid as world.space. On a plane
          plane | shared number x                                  | a.world:2: on a plane, x is a number of every agent
          plane | x is 3                                           | a.world:2: x says where the agent is
          map   | cell number g; number e; g becomes e             | a.world:4: g belongs to cells, so its rules see agents only in groups
          map   | cell number g; when action is north, g becomes 0 | a.world:3: g belongs to cells, so its rules see agents only in groups
          map   | cell number g; g becomes count(others here)      | a.world:3: g belongs to cells, so its rules see agents only in groups
          map   | cell number g; g here becomes 0                  | a.world:3: expected "changes by". An agent can only add to a cell's number
          map   | cell factor soil: a, b; soil here changes by 1   | a.world:3: only a number can change by an amount
          map   | cell number g; g of partner changes by 1         | a.world:3: g belongs to cells. Say which
          map   | number e; e here changes by 1                    | a.world:3: e belongs to agents, not to cells
          map   | number e; measure m: e to the north              | a.world:3: this asks a cell for something that only an agent has
          map   | number e; measure m: sum(e over cells)           | a.world:3: this asks a cell for something that only an agent has
          map   | cell number g; shared number s; s becomes g      | a.world:4: s is shared
          map   | cell modality m: a, b                            | a.world:2: each cell can have a factor or a number
          map   | cells number g                                   | a.world:2: a variable of cells is declared as "cell number NAME"
          map   | cell trait g                                     | a.world:2: a variable of cells is declared as "cell number NAME"
          map   | x becomes x + 1                                  | a.world:2: on a grid, x and y follow from the agent's cell
          map   | y starts at 1                                    | a.world:2: on a grid, x and y follow from the agent's cell
          map   | x is 1                                           | a.world:2: on a grid, x and y follow from the agent's cell
          map   | cell becomes 3                                   | a.world:2: on a grid, x and y follow from the agent's cell
          map   | the agent has a child, with x = 1                | a.world:2: on a grid, x and y follow from the agent's cell
          map   | the agent starts at cell(1, 1)                   | a.world:2: the agent's first cell, for seat 1 at step 1, is a wall
          map   | the agent starts at cell(3, 0)                   | a.world:2: the agent's first cell, for seat 1 at step 1, is a wall, or lies beyond the edge
          map   | the agent starts at (1, 2)                       | a.world:2: write "cell" before the coordinates
          map   | the agent starts at drawn(cell over cells where mark is T) | a.world:2: "T" is not a value of the cell's mark
          tight | the agent starts at cell(0, 0)                   | is full. Raise world.space.capacity
          tight | the agent starts at drawn(cell over cells where x is 0) | is full. Raise world.space.capacity
          tight | the agent starts at drawn(cell over empty cells) | a.world:2: no agent has a cell yet
          map   | when x > 0, the agent starts at cell(0, 0)       | a.world:2: no agent has a cell yet
          map   | the agent moves nort                             | a.world:2: "nort" is not a direction. Did you mean north?
          map   | cell number g; measure m: g to the nort          | a.world:3: "nort" is not a direction. Did you mean north?
          map   | the agent moves                                  | a.world:2: expected a direction
          map   | factor h: up, down; the agent moves the h        | a.world:3: a direction is needed here
          map   | the agent moves to the action                    | a.world:2: this is a direction, and a cell is needed
          map   | the agent moves north or south                   | a.world:2: a move goes one way
          map   | the agent moves north by 2                       | a.world:2: a move goes one way, and by one cell
          map   | the agent moves drawn(direction over cells beside) | a.world:2: a direction that is drawn must be kept first
          map   | measure m: count(other cells)                    | a.world:2: expected "within" and a distance
          map   | when new cell is 1, the agent moves north        | a.world:2: the rules for the agent's cell, the agent's move each need another's value first
          map   | number e; e becomes new x; when new e > 0, the agent moves north | each need another's value first, on lines 4, 3
          map   | between episodes, the agent moves north          | a.world:2: the agent's cell starts afresh in each episode
          map   | cell number g; between episodes, g becomes 0     | a.world:3: g starts afresh in each episode
          map   | cell number g; the agent has a child, with g = 1 | a.world:3: g is no one agent's
          none  | measure m: alive                                 | a.world:2: "alive" needs a rule by which agents die or are born
          none  | alive becomes 0                                  | a.world:2: "alive" is not a factor or a number. Write "the agent dies"
          none  | the agent has 1.5 children                       | a.world:2: the birth, for seat 1 at step 1, is of 1.5 children
          none  | the agent has 101 children                       | a.world:2: the birth, for seat 1 at step 1, is of 101 children
          none  | the agent has a baby                             | a.world:2: expected "a child"
          none  | the agent die                                    | "is replaced" after "the agent", but found "die"
          map   | the agent kills others here                      | a.world:2: a rule kills one agent, not a group
          roles | the agent kills hares                            | a.world:2: a rule kills one agent, not a group
          none  | otherwise, the agent dies                        | a.world:2: this kind of rule yields to no other
          none  | when new alive, the agent dies                   | a.world:2: the rules for the agent's death need the very value
          none  | number e; the agent has a child, with f = 1      | a.world:3: "f" is not a factor or a number
          none  | number e; the agent has a child with e is 1      | a.world:3: expected what the child is born with
          none  | number e; the agent has a child, with e = 1, e = 2 | a.world:3: the child is given e twice
          none  | number e; e is 1; the agent has a child, with e = 2 | a.world:4: e is worked out anew at each step, so a child cannot
          none  | number e; between episodes, the agent has a child, with e = 2 | a.world:3: e starts afresh in each episode
          none  | the agent is replaced by partner                 | a.world:2: expected "by a child"
          none  | between episodes, the child keeps the counts     | a.world:2: this holds for every birth
          none  | lasting number e; the agent dies                 | a.world:2: e cannot be lasting
          none  | role becomes wolf                                | a.world:2: "role" is not a factor or a number. Begin each role
          roles | role becomes wolf                                | a.world:2: "wolf" is not a value of role
          roles | role starts fox                                  | a.world:2: "role" is not a factor or a number. An agent begins with its population's role
          roles | the agent becomes fox                            | a.world:2: say what changes, as in "role becomes
          world.redeal = true   | the agent dies                   | :3: world.redeal: births, deaths and new roles happen within one world
          world.most-agents = 2 | the agent has a child            | this world has room for 2 agents, not 3
          none  | the agent links to partner                       | world.network: is missing, and the rules change links
          ring  | the agent unlinks partner                        | a.world:2: expected "from" and a seat or a group
          ring  | weight becomes 2                                 | a.world:2: "weight" is not a factor or a number. Write "the agent links to
          ring; map | the agent links to cells beside              | a.world:2: links join agents, not cells
          model | when f is a, the agent dies                      | a.model:2: a rule about "the agent" belongs in the rules of a world
          model | the child keeps the counts                       | a.model:2: a rule about "the child" belongs in the rules of a world
          model | cell number g                                    | a.model:2: a variable of cells belongs in the rules of a world
          script | the agent moves north                           | a.script:2: a rule about "the agent" belongs in the rules of a world
          script | when wall to the north, action is north         | Only a world's rules see its space
          """)
  void aMistakeIsRefusedWithItsPlaceAndCause(String settings, String rules, String message) {
    assertThatThrownBy(() -> LivingFiles.load(settings, rules))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          map   | factor h: north, sout, east, west; the agent moves the h | a.world:3: "sout" is no direction, so it leads to no cell. Did you mean south?
          map   | measure m: count(cells beside where wall)        | a.world:2: wall is always false here
          map   | when distance < 2, the agent moves north         | a.world:2: dx, dy, distance and direction lead nowhere here
          map   | number x; x changes by 1                         | a.world:2: x hides the grid's coordinate
          map   | the agent moves to cell(x + 0.5, y)              | a.world:2: a coordinate here can have a fraction
          map; roles | cell number g; role hare; g becomes 0; every role | a.world:4: every cell applies this rule
          tight | the agent has a child                            | a.world:2: no child can be born here
          none  | the child keeps the counts                       | a.world:2: this has no effect
          none  | number e; e is step; when new e > 1, the agent has a child | a.world:4: e is worked out after the move
          ring  | the agent links to others with weight weight + 1 | a.world:2: weight is always 1 here
          world.most-agents = 5 | the agent dies                   | world.most-agents has no effect
          """)
  void whatCannotBeMeantIsPointedOut(String settings, String rules, String message) {
    assertThat(remarks(settings, rules)).singleElement().asString().contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          map   | factor h: north, east, south, west, rest, eat; the agent moves the h
          map   | factor h: east, rest; the agent moves the h
          map   | when wall to the north or wall of cell(x + 1, y), the agent moves to the south
          map   | when distance of seat 1 > min(distance over others), the agent moves direction of seat 1
          ring; plane | the agent links to others within 2 where dx > 0 with weight distance
          roles | when step > 1, the agent kills hare
          roles | the agent kills drawn(seat over hares)
          map; parameters.n = 3 | factor f: 0 to the n
          """)
  void whatIsSoundIsLeftAlone(String settings, String rules) {
    assertThat(remarks(settings, rules)).isEmpty();
  }

  private static List<String> remarks(String settings, String rules) {
    Experiment experiment = LivingFiles.load(settings, rules);
    return Stream.concat(experiment.notes().stream(), experiment.warnings().stream()).toList();
  }
}
