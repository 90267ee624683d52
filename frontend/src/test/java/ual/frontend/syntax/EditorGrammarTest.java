package ual.frontend.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import ual.frontend.tree.StackWord;

class EditorGrammarTest {
    @Test
    void coloursEveryKeywordAndWord() throws IOException {
        List<Pattern> rules = Pattern.compile("\"match\": \"(.*)\"")
                .matcher(Files.readString(Path.of("../editors/ual.tmLanguage.json")))
                .results()
                .map(rule -> Pattern.compile(rule.group(1).replaceAll("\\\\(.)", "$1")))
                .toList();
        Stream<String> keywords =
                Stream.of(TokenKind.values()).filter(TokenKind::isKeyword).map(kind -> kind.spelling);
        assertThat(Stream.concat(keywords, StackWord.predeclared().stream()))
                .allMatch(word ->
                        rules.stream().anyMatch(rule -> rule.matcher(word).matches()));
    }
}
