package ual.prelink;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Writes out the {@code equals} and {@code hashCode} that a record gets for free. */
final class RecordMethods {
    private static final Type OBJECTS = Type.getType(Objects.class);

    private RecordMethods() {}

    static void writeOut(ClassNode node) {
        for (MethodNode method : List.copyOf(node.methods)) {
            for (AbstractInsnNode instruction : method.instructions) {
                if (instruction instanceof InvokeDynamicInsnNode site
                        && site.bsm.getOwner().equals("java/lang/runtime/ObjectMethods")
                        && !site.name.equals("toString")) {
                    List<Handle> fields = Arrays.stream(site.bsmArgs)
                            .skip(2)
                            .map(Handle.class::cast)
                            .toList();
                    if (fields.stream()
                            .noneMatch(field -> field.getDesc().equals("F")
                                    || field.getDesc().equals("D"))) {
                        replace(node, method, fields);
                    }
                }
            }
        }
    }

    private static void replace(ClassNode node, MethodNode method, List<Handle> fields) {
        node.methods.remove(method);
        GeneratorAdapter code =
                new GeneratorAdapter(method.access, new Method(method.name, method.desc), null, null, node);
        if (method.name.equals("equals")) {
            compare(code, Type.getObjectType(node.name), fields);
        } else {
            hash(code, Type.getObjectType(node.name), fields);
        }
        code.returnValue();
        code.endMethod();
    }

    private static void compare(GeneratorAdapter code, Type self, List<Handle> fields) {
        Label differ = new Label();
        code.loadArg(0);
        code.instanceOf(self);
        code.ifZCmp(GeneratorAdapter.EQ, differ);
        for (Handle field : fields) {
            Type type = Type.getType(field.getDesc());
            code.loadThis();
            code.getField(self, field.getName(), type);
            code.loadArg(0);
            code.checkCast(self);
            code.getField(self, field.getName(), type);
            if (type.getSort() < Type.ARRAY) {
                code.ifCmp(type, GeneratorAdapter.NE, differ);
            } else {
                code.invokeStatic(OBJECTS, Method.getMethod("boolean equals(Object, Object)"));
                code.ifZCmp(GeneratorAdapter.EQ, differ);
            }
        }
        code.push(true);
        code.returnValue();
        code.mark(differ);
        code.visitFrame(Opcodes.F_NEW, 2, new Object[] {self.getInternalName(), "java/lang/Object"}, 0, new Object[0]);
        code.push(false);
    }

    private static void hash(GeneratorAdapter code, Type self, List<Handle> fields) {
        code.push(0);
        for (Handle field : fields) {
            Type type = Type.getType(field.getDesc());
            code.push(31);
            code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
            code.loadThis();
            code.getField(self, field.getName(), type);
            if (type.getSort() >= Type.ARRAY || type.getSort() == Type.LONG || type.getSort() == Type.BOOLEAN) {
                code.valueOf(type);
                code.invokeStatic(OBJECTS, Method.getMethod("int hashCode(Object)"));
            }
            code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
        }
    }
}
